package io.unmix.internal.format.array;

import io.unmix.internal.format.text.NumberStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * An array or a group, as far as the CF conventions concern it. The defaults are those of one that
 * stands alone and has no attributes.
 */
public interface CfVariable {
  /** Its name within its group. */
  String name();

  /** An attribute's text; empty if it is absent. */
  String text(String attribute);

  /** The values of a scalar or a vector, unpacked; none for anything else. */
  double[] values();

  /** The names of its attributes. */
  default List<String> attributeNames() {
    return List.of();
  }

  /** An attribute's numbers; none if it is absent. */
  default double[] numbers(String attribute) {
    return new double[0];
  }

  /** The strings of a scalar or a vector; none for anything else. */
  default List<String> labels() {
    return List.of();
  }

  /** The strings of an attribute that lists some. */
  default List<String> texts(String attribute) {
    return List.of();
  }

  /** The coordinates of each axis; none if the axes have no names. */
  default List<CfVariable> dimensions() {
    return List.of();
  }

  /** The variable that a name means here. */
  default Optional<CfVariable> near(String name) {
    return Optional.empty();
  }

  /** The group that holds it. */
  default Optional<? extends CfVariable> group() {
    return Optional.empty();
  }

  /** What holds the global attributes. */
  default CfVariable root() {
    return new StatedAxis(name(), "", new double[0]);
  }

  /** The numbers and truth values that an attribute's text lists; none if it has other words. */
  static double[] numbersIn(String text) {
    double[] numbers =
        Arrays.stream(text.split("[\\s,{}\\[\\]]+", -1))
            .filter(item -> !item.isEmpty())
            .map(item -> item.replaceAll("(?i)true", "1").replaceAll("(?i)false", "0"))
            .mapToDouble(NumberStyle.POINT::parse)
            .toArray();
    return Arrays.stream(numbers).anyMatch(Double::isNaN) ? new double[0] : numbers;
  }
}
