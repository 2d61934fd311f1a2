package io.unmix.internal.format.array;

import java.util.List;
import java.util.Optional;

/** An array or a group, as far as the CF conventions concern it. */
public interface CfVariable {
  /** Its name within its group. */
  String name();

  /** An attribute's text; empty if it is absent. */
  String text(String attribute);

  /** An attribute's numbers; none if it is absent. */
  double[] numbers(String attribute);

  /** The values of a scalar or a vector, unpacked; none for anything else. */
  double[] values();

  /** The strings of a scalar or a vector; none for anything else. */
  List<String> labels();

  /** The strings of an attribute that lists some. */
  List<String> texts(String attribute);

  /** The coordinates of each axis; none if the axes have no names. */
  List<CfVariable> dimensions();

  /** The variable that a name means here. */
  Optional<CfVariable> near(String name);

  /** The group that holds it. */
  Optional<? extends CfVariable> group();

  /** What holds the global attributes. */
  CfVariable root();
}
