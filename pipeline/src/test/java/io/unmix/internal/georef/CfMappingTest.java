package io.unmix.internal.georef;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CfMappingTest {
  private static final double[] TRANSFORM = {500, 1, 0, 4000, 0, -1};

  private static MapGrid grid(Map<String, String> texts, String unit) {
    return new CfMapping(name -> texts.getOrDefault(name, ""), name -> new double[0])
        .grid(TRANSFORM, unit);
  }

  @ParameterizedTest
  @ValueSource(strings = {"oblique_mercator", "lambert_cylindrical_equal_area", "geostationary"})
  void aMappingThatLeavesThePlaceOpenNamesNoSystem(String method) {
    assertThat(grid(Map.of("grid_mapping_name", method), "m").hasSystem()).isFalse();
  }

  @Test
  void kilometresAreScaledOnlyToASystemInMetres() {
    assertThat(grid(Map.of("epsg_code", "EPSG:32633"), "km").place(0, 0)).containsExactly(5e5, 4e6);
    MapGrid own = grid(Map.of("grid_mapping_name", "sinusoidal"), "kilometres");
    assertThat(own.transform()).containsExactly(TRANSFORM);
    assertThat(own.text()).endsWith("UNIT[\"Kilometer\",1000.0]]");
    assertThat(grid(Map.of(), "km").transform()).containsExactly(TRANSFORM);
  }
}
