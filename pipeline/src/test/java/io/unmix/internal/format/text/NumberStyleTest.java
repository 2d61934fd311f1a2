package io.unmix.internal.format.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberStyleTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 800,000000 | NaN | 1800
      1,800000 | NaN | 1.8
      1 800,500 | NaN | 1800.5
      1,234,567.25 | 1234567.25 | NaN
      1.234.567,25 | NaN | 1234567.25
      1 234 567 | 1234567 | 1234567
      """)
  void groupsHaveThreeDigitsAndOneSeparator(String text, double withPoint, double withComma) {
    assertThat((Double) NumberStyle.GROUPED_POINT.parse(text)).isEqualByComparingTo(withPoint);
    assertThat((Double) NumberStyle.GROUPED_COMMA.parse(text)).isEqualByComparingTo(withComma);
  }
}
