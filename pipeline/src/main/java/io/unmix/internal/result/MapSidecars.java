package io.unmix.internal.result;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * The statistics, overviews, masks and headers that GDAL, QGIS, ArcGIS and ENVI leave beside a map.
 * Those programs prefer them to what the map says, so they must go with it. Styles, projects and
 * notes are the user's own.
 */
public final class MapSidecars {
  private static final String ENDINGS =
      "(?i:\\.(aux\\.xml|aux|rrd|ovr|msk|sta|stx|enp|hdr|vat\\.dbf|vat\\.cpg))+";

  /** What follows the stem in the name of an image that can have sidecars of its own. */
  private static final String IMAGE =
      "(?i:\\.(img|dat|raw|bin|bsq|bil|bip|tiff?|png|jpe?g|jp2|vrt|nc))?";

  private MapSidecars() {}

  /** Those among a directory's entries that belong to the maps among some files. */
  public static List<String> of(List<String> files, List<String> present) {
    Set<String> found = new TreeSet<>();
    for (String map : files.stream().filter(StoredResult::isMap).toList()) {
      String stem = Pattern.quote(map.substring(0, map.lastIndexOf('.')));
      // A file such as abundances.sta could also belong to another image of that stem.
      boolean alone =
          present.contains(map)
              && present.stream()
                  .filter(Pattern.compile(stem + IMAGE).asMatchPredicate())
                  .allMatch(files::contains);
      Pattern own =
          Pattern.compile("(" + Pattern.quote(map) + (alone ? "|" + stem : "") + ")" + ENDINGS);
      present.stream().filter(own.asMatchPredicate()).forEach(found::add);
    }
    return List.copyOf(found);
  }
}
