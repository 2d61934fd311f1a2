package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.GroundArea;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.text.Words;
import java.util.stream.DoubleStream;

/**
 * Frames the pictures of an image, with a bar of a round length under those that lie on a map.
 *
 * @param aspect the image's width over its height
 */
record ScaleBar(double aspect, String bar) {
  private static final int TALLEST = 560;

  static ScaleBar of(ImageInfo image) {
    return new ScaleBar(
        (double) image.samples() / image.lines(),
        GroundArea.of(image)
            .map(
                ground ->
                    bar(
                        ground.width() * image.samples(),
                        MapGrid.of(image.georeference()).orElseThrow()))
            .orElse(""));
  }

  private static String bar(double width, MapGrid grid) {
    double power = Math.pow(10, Math.floor(Math.log10(0.4 * width)));
    double length =
        DoubleStream.of(5, 2, 1)
            .map(factor -> factor * power)
            .filter(round -> round <= 0.4 * width)
            .findFirst()
            .orElse(power);
    double[] up = grid.pixel(grid.transform()[0], grid.transform()[3] + 1);
    return Text.format(
        "<div class=\"scale\"><i style=\"width:%.2f%%\"></i>%s<b>N <span style=\"transform:rotate(%.0fdeg)\">↑</span></b></div>",
        100 * length / width,
        length < 1000 ? Words.rounded(length, 2) + " m" : Words.rounded(length / 1000, 2) + " km",
        Math.toDegrees(Math.atan2(up[0], -up[1])));
  }

  String under(String picture) {
    return Text.format(
        "<div class=\"frame\" style=\"max-width:%.0fpx\">%s%s</div>",
        Math.ceil(TALLEST * aspect), picture, bar);
  }
}
