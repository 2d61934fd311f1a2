package io.unmix.internal.georef;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The TIFF fields that place an image on the ground. */
public final class GeoTiffFields {
  private static final int SCALE = 33550;
  private static final int TIE_POINTS = 33922;
  private static final int MATRIX = 34264;
  private static final int DOUBLES = 34736;
  private static final int CAMERA_MODEL = 50844;

  /** The field of the keys, which are 16-bit integers. */
  public static final int KEYS = 34735;

  /** The field of the keys' texts. */
  public static final int TEXTS = 34737;

  /** The fields that hold doubles. */
  public static final List<Integer> NUMBERS =
      List.of(SCALE, TIE_POINTS, MATRIX, DOUBLES, CAMERA_MODEL);

  private static final int MODEL_KEY = 1024;
  private static final int RASTER_KEY = 1025;
  private static final int GEOGRAPHIC_KEY = 2048;
  private static final int PROJECTED_KEY = 3072;
  private static final int CITATION_KEY = 3073;
  private static final int USER_DEFINED = 32767;

  /** ESRI's way, which GDAL follows, of giving a system that has no code. */
  private static final String WKT_MARK = "ESRI PE String = ";

  private GeoTiffFields() {}

  static Optional<MapGrid> read(Map<Integer, Serializable> fields) {
    double[] t;
    if (fields.get(MATRIX) instanceof double[] m && m.length == 16) {
      t = new double[] {m[3], m[0], m[1], m[7], m[4], m[5]};
    } else if (fields.get(SCALE) instanceof double[] s
        && s.length >= 2
        && fields.get(TIE_POINTS) instanceof double[] p
        && p.length >= 6) {
      t = new double[] {p[3] - p[0] * s[0], s[0], 0, p[4] + p[1] * s[1], 0, -s[1]};
    } else {
      return Optional.empty();
    }
    int[] keys = fields.get(KEYS) instanceof int[] all ? all : new int[0];
    // "Pixel is point" ties coordinates to the centres of pixels.
    if (key(keys, RASTER_KEY) == 2) {
      t[0] -= (t[1] + t[2]) / 2;
      t[3] -= (t[4] + t[5]) / 2;
    }
    boolean geographic = key(keys, MODEL_KEY) == 2;
    int code = key(keys, geographic ? GEOGRAPHIC_KEY : PROJECTED_KEY);
    Matcher wkt =
        Pattern.compile(WKT_MARK + "([^|]*)")
            .matcher(fields.get(TEXTS) instanceof String all ? all : "");
    return Optional.of(
        (code == 0 || code == USER_DEFINED) && wkt.find()
            ? MapGrid.of(t, wkt.group(1))
            : new MapGrid(t, code == USER_DEFINED ? 0 : code, "", geographic));
  }

  private static int key(int[] keys, int wanted) {
    for (int i = 4; i + 3 < keys.length; i += 4) {
      if (keys[i] == wanted && keys[i + 1] == 0) {
        return keys[i + 3];
      }
    }
    return 0;
  }

  static Map<Integer, Serializable> write(MapGrid grid) {
    Map<Integer, Serializable> fields = new TreeMap<>();
    double[] t = grid.transform();
    if (t[2] == 0 && t[4] == 0 && t[1] > 0 && t[5] < 0) {
      fields.put(SCALE, new double[] {t[1], -t[5], 0});
      fields.put(TIE_POINTS, new double[] {0, 0, 0, t[0], t[3], 0});
    } else {
      fields.put(
          MATRIX, new double[] {t[1], t[2], 0, t[0], t[4], t[5], 0, t[3], 0, 0, 0, 0, 0, 0, 0, 1});
    }
    if (grid.epsg() > 0 && grid.epsg() < USER_DEFINED) {
      int model = grid.geographic() ? 2 : 1;
      int system = grid.geographic() ? GEOGRAPHIC_KEY : PROJECTED_KEY;
      fields.put(KEYS, keys(model, new int[] {system, 0, 1, grid.epsg()}));
    } else if (!grid.wkt().isEmpty()) {
      String text = WKT_MARK + grid.wkt().replaceAll("[^ -{]", " ") + "|";
      fields.put(KEYS, keys(USER_DEFINED, new int[] {CITATION_KEY, TEXTS, text.length(), 0}));
      fields.put(TEXTS, text);
    }
    return fields;
  }

  private static int[] keys(int model, int[] system) {
    int[] start = {1, 1, 0, 3, MODEL_KEY, 0, 1, model, RASTER_KEY, 0, 1, 1};
    return IntStream.concat(Arrays.stream(start), Arrays.stream(system)).toArray();
  }
}
