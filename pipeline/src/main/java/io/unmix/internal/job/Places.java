package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.stac.Item;
import io.unmix.internal.format.stac.Items;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.math.pixels.NothingToMap;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.zones.AreaOfInterest;
import io.unmix.internal.zones.Zones;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The polygons that a job is limited to, and those that it sums over.
 *
 * @param settings with their paths made absolute
 */
public record Places(
    Optional<VectorLayer> interest, Optional<VectorLayer> zones, Settings settings) {
  private static final OptionGroup GROUP = new OptionGroup("Places");
  static final Option<String> AOI =
      GROUP
          .option("aoi", "FILE", ValueType.TEXT)
          .help(
              "Polygons in GeoJSON, a GeoPackage or a shapefile. Only the pixels whose centres they hold are read and mapped.");

  static final Option<String> ZONES =
      GROUP
          .option("zones", "FILE", ValueType.TEXT)
          .help("Polygons, for each of which areas.csv gives each material's area.");
  static final Option<String> ZONE_FIELD =
      GROUP
          .option("zoneField", "FIELD", ValueType.TEXT)
          .help("The field that names the zones. Without it, they are numbered.");

  static Places read(Settings given, Storage storage, Consumer<Notice> notices) {
    given.refuseIf(given.has(ZONE_FIELD) && !given.has(ZONES), "%s needs %s", ZONE_FIELD, ZONES);
    Optional<VectorFile> interest = given.find(AOI).map(path -> VectorFile.of(path, storage));
    Optional<VectorFile> zones = given.find(ZONES).map(path -> VectorFile.of(path, storage));
    Places places =
        new Places(
            interest.map(file -> file.read(new VectorFile.Wanted("", false), notices)),
            zones.map(
                file ->
                    file.read(
                        new VectorFile.Wanted(given.find(ZONE_FIELD).orElse(""), false), notices)),
            given
                .with(AOI, interest.map(VectorFile::toString).orElse(null))
                .with(ZONES, zones.map(VectorFile::toString).orElse(null)));
    given
        .find(ZONE_FIELD)
        .ifPresent(field -> places.zones.orElseThrow().column(field, ZONE_FIELD.flag()));
    return places;
  }

  /**
   * Refuses a STAC Item whose footprint misses the area of interest, and opens none of its assets.
   */
  void requireFootprint(Location path) {
    List<double[]> rings =
        interest.flatMap(any -> Items.at(path)).map(Item::footprint).orElse(List.of());
    if (!rings.isEmpty()
        && rings.stream().allMatch(ring -> AreaOfInterest.misses(interest.orElseThrow(), ring))) {
      throw new NothingToMap(
          path.refuse("its footprint misses " + interest.orElseThrow().file().name()));
    }
  }

  Scene limit(Scene scene, Consumer<Notice> notices) {
    return interest.map(layer -> AreaOfInterest.of(scene, layer, notices)).orElse(scene);
  }

  /**
   * Polygons are placed at once, since they may be refused. Without any, the pixels' areas are
   * measured while Spark starts: that cannot fail, but it may have to load the projections.
   */
  Supplier<Zones> on(ImageInfo maps, Consumer<Notice> notices) {
    if (zones.isEmpty()) {
      return ForkJoinPool.commonPool().submit(() -> Zones.of(maps))::join;
    }
    Zones placed = Zones.of(maps, zones.get(), settings.find(ZONE_FIELD), notices);
    return () -> placed;
  }

  /** The options that are given, with their values. */
  Map<String, @Nullable Object> options() {
    return settings.describe(GROUP.options().stream().filter(settings::has).toList());
  }

  /** What the files hold, as text for a fingerprint. */
  List<String> contents() {
    return Stream.concat(interest.stream(), zones.stream()).map(VectorLayer::digest).toList();
  }
}
