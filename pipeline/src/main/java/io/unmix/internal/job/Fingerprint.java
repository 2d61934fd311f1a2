package io.unmix.internal.job;

import io.unmix.internal.choice.LibraryOptions;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.format.zarr.ZarrImage;
import io.unmix.internal.nmf.NmfOptions;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.result.Json;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * A hash of what decides a result. Files count by path, length and time, as in make.
 *
 * <p>A stored result must keep its hash in every later release. So the options that format version
 * 1 began with are hashed in their fixed order, and any other only once it leaves its default.
 */
public final class Fingerprint {
  /** Never change this list. A name with a question mark counts only if it was given. */
  private static final List<String> FIRST_OPTIONS =
      List.of(
          """
      variable axes bands mask nodata endmembers endmemberScale init rank extractor candidates
      clusters refine seed aggregation? fgnsrIterations? noiseLevel? pixelMaterials? postprocess?
      smoothing? trials? solver dense maxMaterials avgMaterials maxError nodeLimit sumToOne
      fractions penalty solverTolerance solverIterations format method cost step flux smoothness
      roughness sparsity projection multigrid iterations tolerance"""
              .split("\\s+"));

  /** These count through what they select: the library's values, and the batch's other images. */
  public static final List<Option<?>> BY_EFFECT =
      List.of(LibraryOptions.VARIABLE, ExtractionOptions.SHARED_ENDMEMBERS);

  private Fingerprint() {}

  static String of(JobOptions options, Scene scene) throws IOException {
    List<Location> files = new ArrayList<>(scene.info().files());
    Raster mask = scene.mask();
    files.addAll(mask == null ? List.of() : mask.info().files());
    List<String> parts = new ArrayList<>(List.of(text(options)));
    for (Location file : files) {
      FileStatus status = file.status().orElseThrow(() -> file.refuse("no such file"));
      parts.add(file.uri() + " " + status.getLen() + " " + status.getModificationTime());
      if (status.isDirectory() && ZarrImage.recognizes(file)) {
        // A directory's own time does not tell when a chunk changed, and an object store has none.
        parts.remove(parts.size() - 1);
        file.walk()
            .forEach(
                entry ->
                    parts.add(
                        entry.getPath()
                            + " "
                            + entry.getLen()
                            + " "
                            + entry.getModificationTime()));
      }
    }
    parts.addAll(options.contents());
    if (mask != null && mask.info().format().startsWith(Masks.DECODED)) {
      parts.add(mask.info().format());
    }
    if (options.recipe.given().orElse(null) instanceof GivenLibrary library) {
      parts.addAll(library.pairings(scene.bandSet()));
    }
    return of(parts);
  }

  static String of(List<String> parts) {
    return UUID.nameUUIDFromBytes(String.join("\n", parts).getBytes(StandardCharsets.UTF_8))
        .toString();
  }

  /** The part that the options make up. */
  public static String text(JobOptions options) {
    Settings settings =
        options
            .recipe
            .search()
            .map(found -> found.extraction().settings())
            .orElse(options.settings);
    Map<String, @Nullable Object> values = options.describe();
    Map<String, @Nullable Object> hashed = new LinkedHashMap<>();
    options.declared().stream()
        .filter(option -> values.containsKey(option.name()) && counts(option, settings))
        .sorted(
            Comparator.<Option<?>>comparingInt(option -> place(option, options))
                .thenComparing(Option::name))
        .forEach(option -> hashed.put(option.name(), values.get(option.name())));
    return Json.text(Json.tree(hashed));
  }

  private static boolean counts(Option<?> option, Settings settings) {
    if (FIRST_OPTIONS.contains(option.name() + "?")) {
      return settings.has(option);
    }
    boolean always = FIRST_OPTIONS.contains(option.name()) && !option.equals(NmfOptions.INIT);
    return always || (settings.changes(option) && !BY_EFFECT.contains(option));
  }

  private static int place(Option<?> option, JobOptions options) {
    if (option.equals(CommonOptions.SEED) && options.recipe.search().isEmpty()) {
      return FIRST_OPTIONS.size();
    }
    int place =
        Math.max(FIRST_OPTIONS.indexOf(option.name()), FIRST_OPTIONS.indexOf(option.name() + "?"));
    return place < 0 ? Integer.MAX_VALUE : place;
  }
}
