package io.unmix.internal.scene;

import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The product that an image is, and the pass of a satellite that it comes from. Each part is empty
 * if it is not known.
 *
 * @param product the name of one that has several files
 * @param time in UTC, as in 2022-02-08T00:31:09Z
 * @param platform as STAC spells it, as in landsat-8 or sentinel-2a
 * @param overpass the same for all tiles of one pass, and for no others
 */
public record Origin(String product, String time, String platform, String overpass)
    implements Serializable {
  public static final Origin NONE = new Origin("", "", "", "");

  private static final Pattern PLATFORM =
      Pattern.compile(
          "(?<![A-Z\\d])(?:S2([A-D])_|L[COTEM]0?([1-9])(?:_|\\d{13})|HLS\\.([LS]30)\\.)");

  /** Sentinel-2's relative orbit, or Landsat's path. */
  private static final Pattern TRACK =
      Pattern.compile("_R(\\d{3})_|_L[12][A-Z]{2}_(\\d{3})\\d{3}_");

  /** This origin with what the providers' names of a product and its files say besides. */
  public Origin completed(String names, String day) {
    Matcher name = PLATFORM.matcher(names);
    String satellite =
        !platform.isEmpty() || !name.find()
            ? platform
            : name.group(1) != null
                ? "sentinel-2" + name.group(1)
                : name.group(2) != null ? "landsat-" + name.group(2) : "hls-" + name.group(3);
    satellite = satellite.toLowerCase(Locale.ROOT).replaceAll("[ _]", "-");
    Matcher track = TRACK.matcher(names);
    String pass =
        satellite + " " + day + (track.find() ? " " + track.group(track.start(1) < 0 ? 2 : 1) : "");
    boolean settled = !overpass.isEmpty() || satellite.isEmpty() || day.isEmpty();
    return new Origin(product, time, satellite, settled ? overpass : pass);
  }
}
