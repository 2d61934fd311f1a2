package io.unmix.internal.result;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.csv.EndmemberCsv;
import io.unmix.internal.json.Json;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.migration.ResultMigration;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** The result in a directory, of whichever version, as its {@code summary.json} describes it. */
public final class StoredResult {
  public static final String SUMMARY = "summary.json";
  public static final String ENDMEMBERS = "endmembers.csv";

  /** The version of the whole result directory. */
  static final int FORMAT_VERSION = 2;

  /** The version of Unmix. A result of another is never taken for one of today. */
  public static final String VERSION = "0.2.0";

  /** The field with the size of each map. */
  static final String MAP_BYTES = "mapBytes";

  /** The field with what a batch knows the result by. */
  static final String ORIGIN = "origin";

  private final Location directory;
  private final JsonNode json;
  private final boolean rejected;

  private StoredResult(Location directory, JsonNode json, boolean rejected) {
    ResultMigration.summary(json);
    this.rejected = rejected;
    this.directory = directory;
    this.json = json;
  }

  /** Nothing if the directory holds no summary that Unmix wrote. */
  public static Optional<StoredResult> in(Location directory) throws IOException {
    JsonNode json = json(directory.child(SUMMARY), Limits.HEADER_BYTES);
    if (!json.path("formatVersion").isInt() || !json.path("files").isArray()) {
      return Optional.empty();
    }
    boolean rejected = directory.child(Marker.REJECTED.file()).exists();
    return Optional.of(new StoredResult(directory, json, rejected));
  }

  /** An empty object if there is no such file, or it is not JSON. */
  static JsonNode json(Location file, int limit) throws IOException {
    return file.isFile() ? Json.parse(file.head(limit)).orElseGet(Json::object) : Json.object();
  }

  /**
   * Nothing unless the result is marked complete, though perhaps rejected, and still has all its
   * files.
   */
  public static Optional<StoredResult> completeIn(Location directory) throws IOException {
    if (!directory.exists() || directory.isFile()) {
      return Optional.empty();
    }
    List<String> present = directory.list();
    return in(directory)
        .filter(result -> Marker.among(present).isPresent() && present.containsAll(result.files()));
  }

  static boolean isMap(String name) {
    return name.matches(".*\\.(img|tif|parquet|zarr)");
  }

  /** Whether its verdict was not accepted. */
  public boolean rejected() {
    return rejected;
  }

  /** What to tell someone who uses a rejected result. */
  public Optional<Notice> caveat() {
    return Optional.of(
            Notice.warning(
                "rejected-result",
                "The result " + directory.name() + " was rejected. Its report says why."))
        .filter(notice -> rejected);
  }

  /** Whether this version of Unmix wrote it. */
  boolean isCurrent() {
    return json.path("version").asText().equals(VERSION);
  }

  /** Whether each map has the size that it was written with. */
  public boolean mapsAreWhole() throws IOException {
    for (String name : files().stream().filter(StoredResult::isMap).toList()) {
      if (json.path(MAP_BYTES).path(name).asLong() != Displaced.size(directory.child(name))) {
        return false;
      }
    }
    return true;
  }

  /** The text of the model of a result that has no file for it. */
  public String migratedModel() throws IOException {
    Summary summary = summary();
    Location table = directory.child(ENDMEMBERS);
    Library spectra = EndmemberCsv.read(table);
    Limits.checkShape(directory.child(SUMMARY), 1, 1, summary.image().bands());
    int[] used = BandRanges.parse(summary.image().bandsUsed(), summary.image().bands());
    if (used.length != spectra.bands()
        || !summary.classes().values().stream().allMatch(spectra.names()::containsAll)) {
      throw table.refuse("it has been changed, and no longer fits the result's summary");
    }
    return Json.text(
        ResultMigration.model(
            json, spectra.names(), spectra.spectra(), used, spectra.wavelengths()));
  }

  /** The hash of its input and options. */
  public String fingerprint() {
    return json.path("fingerprint").asText();
  }

  /** The path of its image. */
  public String image() {
    return json.at("/image/path").asText();
  }

  /** As {@link Provenance#identity} has it. Before version 0.2.0, only the path was stored. */
  public String identity() {
    JsonNode stored = json.path(ORIGIN).path("file");
    if (stored.isTextual() || image().isEmpty()) {
      return stored.asText();
    }
    try {
      Path path = new Path(image().startsWith("/") ? "file://" + image() : image());
      return Provenance.identityOf(new Location(directory.storage(), path.toUri()));
    } catch (IllegalArgumentException damaged) {
      return "";
    }
  }

  /** Its image's date, or empty. */
  public String date() {
    return json.at("/image/date").asText();
  }

  /**
   * Its image's step, or 0. Before version 0.2.0, only the directory's name told that of a step
   * without a date.
   */
  public int step() {
    Matcher numbered = Pattern.compile(".*(_(\\d{1,9}))").matcher(directory.name());
    boolean named =
        date().isEmpty()
            && numbered.matches()
            && !image().matches(".*" + numbered.group(1) + "(\\.\\w+)*");
    return json.path(ORIGIN).path("step").asInt(named ? Integer.parseInt(numbered.group(2)) : 0);
  }

  /**
   * Whether it was made by a method. Before version 0.2.0 none was stored, and then no option may
   * contradict the method's.
   */
  public boolean madeBy(String method, Map<String, Object> options) {
    return json.has(ORIGIN)
        ? json.path(ORIGIN).path("method").asText().equals(method)
        : options.entrySet().stream()
            .filter(option -> json.path("options").hasNonNull(option.getKey()))
            // Their defaults have changed.
            .filter(option -> !option.getKey().matches("dense|sparse"))
            .allMatch(
                option ->
                    json.path("options")
                        .path(option.getKey())
                        .asText()
                        .equals(Json.tree(option.getValue()).asText()));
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
