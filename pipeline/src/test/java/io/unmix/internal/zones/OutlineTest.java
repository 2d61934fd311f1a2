package io.unmix.internal.zones;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;

class OutlineTest {
  @Test
  void ringsAreRefusedWhereJtsFindsThatTheirLoopsMatter() {
    Random random = new Random(1);
    int[] counts = new int[2];
    for (int trial = 0; trial < 500; trial++) {
      Coordinate[] corners = new Coordinate[5 + random.nextInt(60)];
      double shuffle = random.nextInt(3) * random.nextDouble();
      for (int i = 1; i < corners.length; i++) {
        double angle = 2 * Math.PI * i / corners.length + shuffle * random.nextGaussian();
        double radius = 1 + random.nextDouble();
        corners[i] = new Coordinate(radius * Math.cos(angle), radius * Math.sin(angle));
      }
      corners[0] = corners[corners.length - 1];
      Polygon polygon = new GeometryFactory().createPolygon(corners);
      double[] ring =
          Arrays.stream(corners)
              .flatMapToDouble(c -> Arrays.stream(new double[] {c.x, c.y}))
              .toArray();
      boolean valid = polygon.isValid();
      if (valid || Math.abs(GeometryFixer.fix(polygon).getArea() / polygon.getArea() - 1) > 0.05) {
        assertThat(Outline.crossesItself(ring)).isEqualTo(!valid);
        counts[valid ? 0 : 1]++;
      }
    }
    assertThat(Arrays.stream(counts).min().orElseThrow()).isGreaterThan(100);
  }
}
