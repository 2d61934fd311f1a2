package io.unmix.internal.format.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.CfGrid;
import io.unmix.internal.format.array.TimeStep;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.scene.Georeference;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What OME-Zarr, and the conventions proj: and spatial:, state in attributes. */
final class ZarrConventions {
  /** OME-Zarr fixed its axes before version 0.3. */
  private static final List<String> FIRST_AXES = List.of("t", "c", "z", "y", "x");

  private ZarrConventions() {}

  private static JsonNode pyramid(ZarrNode group) {
    JsonNode attributes = group.attributes();
    return (attributes.has("ome") ? attributes.path("ome") : attributes)
        .path("multiscales")
        .path(0);
  }

  /** The first array of a pyramid; empty for any other group. */
  static String fullResolution(ZarrNode group) {
    return pyramid(group).at("/datasets/0/path").asText();
  }

  /**
   * The roles of an array's axes, or none. A microscope's slices are images of their own, as times
   * are.
   */
  static List<String> roles(ZarrNode array) {
    JsonNode pyramid =
        array.group().map(ZarrConventions::pyramid).orElse(MissingNode.getInstance());
    List<String> axes =
        pyramid.has("axes")
            ? Streams.of(pyramid.path("axes").elements())
                .map(
                    axis ->
                        axis.path("type").asText().equals("channel")
                            ? "c"
                            : axis.path("name").asText(axis.asText()))
                .toList()
            : FIRST_AXES;
    long[] shape = array.array().shape();
    if (!pyramid.has("datasets") || axes.size() != shape.length) {
      return array.dimensions().stream().map(CfGrid::role).toList();
    }
    // A sweep over wavelengths is often saved as the slices of a single channel.
    boolean channels = axes.contains("c") && shape[axes.indexOf("c")] > 1;
    return axes.stream()
        .map(
            axis ->
                axis.equals(channels ? "c" : "z")
                    ? "channel"
                    : axis.matches("t|z|time") ? TimeStep.ROLE : axis)
        .toList();
  }

  /** The place that an array, or its group, states as an affine transform. */
  static Optional<Georeference> place(ZarrNode array, Consumer<Notice> notices) {
    List<ZarrNode> nodes = Stream.concat(Stream.of(array), array.group().stream()).toList();
    Optional<double[]> stated =
        nodes.stream()
            .flatMap(node -> Stream.of("spatial:transform", "proj:transform").map(node::numbers))
            .filter(numbers -> numbers.length >= 6)
            .findFirst();
    return stated.map(
        a -> {
          double shift = text(nodes, "spatial:registration").equals("node") ? 0.5 : 0;
          MapGrid grid =
              MapGrid.of(
                  new double[] {
                    a[2] - shift * (a[0] + a[1]),
                    a[0],
                    a[1],
                    a[5] - shift * (a[3] + a[4]),
                    a[3],
                    a[4]
                  },
                  text(nodes, "proj:code", "proj:epsg", "proj:wkt2"));
          if (!grid.hasSystem()) {
            notices.accept(
                Notice.note(
                    "georeference-lost",
                    array.name()
                        + " names no coordinate system as an EPSG code or as well-known text, so the maps lack one."));
          }
          return grid.georeference();
        });
  }

  private static String text(List<ZarrNode> nodes, String... names) {
    return nodes.stream()
        .flatMap(node -> Stream.of(names).map(node::text))
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }
}
