package io.unmix.internal.format.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.unmix.internal.format.array.CfGrid;
import io.unmix.internal.format.array.OmeChannels;
import io.unmix.internal.format.array.TimeStep;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What OME-Zarr states in attributes. */
final class ZarrConventions {
  /** OME-Zarr fixed its axes before version 0.3. */
  private static final List<String> FIRST_AXES = List.of("t", "c", "z", "y", "x");

  private ZarrConventions() {}

  private static JsonNode ome(ZarrNode group) {
    JsonNode attributes = group.attributes();
    return attributes.has("ome") ? attributes.path("ome") : attributes;
  }

  private static JsonNode pyramid(ZarrNode group) {
    return ome(group).path("multiscales").path(0);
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

  /** The channels of an array in a pyramid: from Bio-Formats' XML, or else from its labels. */
  static OmeChannels channels(ZarrNode array) throws IOException {
    Optional<ZarrNode> image = array.group().filter(group -> pyramid(group).has("datasets"));
    if (image.isEmpty()) {
      return new OmeChannels(List.of());
    }
    Location xml = image.get().directory().parent().child("OME").child("METADATA.ome.xml");
    if (image.get().name().equals("0") && xml.isFile()) {
      return OmeChannels.in(Text.decode(xml.readAll(Limits.HEADER_BYTES, "OME-XML")));
    }
    return new OmeChannels(
        Streams.of(ome(image.get()).at("/omero/channels").elements())
            .map(
                channel ->
                    Map.of(
                        "Name",
                        channel.path("label").asText(),
                        "EmissionWavelength",
                        channel
                            .path("emissionWave")
                            .asText(channel.path("emission_wavelength").asText())))
            .toList());
  }
}
