package io.unmix.internal.result;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.Formats;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The result in a directory, of whichever version, as its {@code summary.json} describes it. */
public final class StoredResult {
  public static final String SUMMARY = "summary.json";
  public static final String ENDMEMBERS = "endmembers.csv";

  /** The version of the whole result directory. */
  static final int FORMAT_VERSION = 1;

  /** The field with the size of each map. Results of the first two releases lack it. */
  static final String MAP_BYTES = "mapBytes";

  private final Location directory;
  private final JsonNode json;

  private StoredResult(Location directory, JsonNode json) {
    this.directory = directory;
    this.json = json;
  }

  /** Nothing if the directory holds no summary that Unmix wrote. */
  public static Optional<StoredResult> in(Location directory) throws IOException {
    return Json.read(directory.child(SUMMARY), Limits.HEADER_BYTES)
        .filter(json -> json.path("formatVersion").isInt() && json.path("files").isArray())
        .map(json -> new StoredResult(directory, json));
  }

  /** Nothing unless the result is marked complete and still has all its files. */
  public static Optional<StoredResult> completeIn(Location directory) throws IOException {
    if (!directory.exists() || directory.isFile()) {
      return Optional.empty();
    }
    List<String> present = directory.list();
    return in(directory)
        .filter(
            result ->
                present.contains(ResultDirectory.SUCCESS) && present.containsAll(result.files()));
  }

  static boolean isMap(String name) {
    return name.matches(".*\\.(img|tif|parquet|zarr)");
  }

  /** Whether it is older than the rules by which bands, masks and fill values are read now. */
  public boolean isOfEarlyRelease() {
    return !json.has(MAP_BYTES);
  }

  /**
   * Whether each map has the size that it was written with, or if that is not recorded, still
   * opens.
   */
  public boolean mapsAreWhole() throws IOException {
    for (String name : files().stream().filter(StoredResult::isMap).toList()) {
      Location map = directory.child(name);
      if (isOfEarlyRelease()
          ? !opens(map)
          : json.path(MAP_BYTES).path(name).asLong() != Commit.size(map)) {
        return false;
      }
    }
    return true;
  }

  private static boolean opens(Location map) {
    try {
      return Formats.openImage(map, ReadOptions.automatic(notice -> {})).info().pixels() > 0;
    } catch (BadInputException damaged) {
      return false;
    }
  }

  /** The hash of its input and options. */
  public String fingerprint() {
    return json.path("fingerprint").asText();
  }

  /** The path of its image. */
  public String image() {
    return json.at("/image/path").asText();
  }

  List<String> files() {
    return Streams.of(json.path("files").elements()).map(JsonNode::asText).toList();
  }

  /** All of the summary. Refuses one of a later version. */
  public Summary summary() {
    if (json.path("formatVersion").asInt() > FORMAT_VERSION) {
      throw directory.refuse("a later version of Unmix wrote this result. Upgrade to read it");
    }
    try {
      return SummaryJson.read(json);
    } catch (IOException e) {
      throw directory.child(SUMMARY).refuse("this summary is damaged", e);
    }
  }
}
