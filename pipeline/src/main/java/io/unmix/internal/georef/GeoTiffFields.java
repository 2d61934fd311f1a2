package io.unmix.internal.georef;

import static io.unmix.internal.georef.StatedSystem.USER_DEFINED;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** The TIFF fields that place an image on the ground. */
public final class GeoTiffFields {
  static final int SCALE = 33550;
  static final int TIE_POINTS = 33922;
  private static final int MATRIX = 34264;
  private static final int DOUBLES = 34736;
  static final int CAMERA_MODEL = 50844;
  private static final int METRE = 9001;

  /** The field of the keys, which are 16-bit integers. */
  public static final int KEYS = 34735;

  /** The field of the keys' texts. */
  public static final int TEXTS = 34737;

  /** The fields that hold doubles. */
  public static final List<Integer> NUMBERS =
      List.of(SCALE, TIE_POINTS, MATRIX, DOUBLES, CAMERA_MODEL);

  /** ESRI's way, which GDAL follows, of giving a system that has no code. */
  static final String WKT_MARK = "ESRI PE String = ";

  private static final Pattern WKT = Pattern.compile(WKT_MARK + "([^|]*)");

  private GeoTiffFields() {}

  static Optional<MapGrid> read(Map<Integer, Serializable> fields) {
    double[] t;
    if (fields.get(SCALE) instanceof double[] s
        && s.length >= 2
        && s[0] * s[1] != 0
        && fields.get(TIE_POINTS) instanceof double[] p
        && p.length >= 6) {
      // GDAL takes a negative height for a writer's mistake, and north for up.
      double height = Math.abs(s[1]);
      t = new double[] {p[3] - p[0] * s[0], s[0], 0, p[4] + p[1] * height, 0, -height};
    } else if (fields.get(MATRIX) instanceof double[] m && m.length == 16) {
      t = new double[] {m[3], m[0], m[1], m[7], m[4], m[5]};
    } else {
      return Optional.empty();
    }
    // "Pixel is point" ties coordinates to the centres of pixels.
    if (keys(fields).code("raster_type") == 2) {
      t[0] -= (t[1] + t[2]) / 2;
      t[3] -= (t[4] + t[5]) / 2;
    }
    return Optional.of(grid(fields, t));
  }

  /** A grid in the system that the fields state, whether or not they have a transform. */
  public static MapGrid grid(Map<Integer, Serializable> fields, double[] transform) {
    StatedSystem keys = keys(fields);
    boolean degrees = keys.code("model") == 2;
    int code = keys.code(degrees ? "geographic_code" : "projected_code");
    String unit = "" + (int) keys.number("linear_unit", METRE);
    double metres = Term.valueOf("length", unit, keys.number("unit_size", Double.NaN));
    Optional<Wkt> own = code == 0 ? keys.geographic("unknown") : Optional.empty();
    if (code == 0 && !degrees) {
      own = own.flatMap(base -> keys.projected(base, "" + keys.code("method"), metres));
    } else if (!degrees && keys.given("linear_unit").length > 0) {
      // A unit beside a code overrides the code's.
      own = Epsg.definition(code).flatMap(coded -> coded.inUnit(metres));
    }
    MapGrid grid = new MapGrid(transform, code, "", degrees).in(own);
    Matcher wkt = WKT.matcher(fields.get(TEXTS) instanceof String all ? all : "");
    return !grid.hasSystem() && wkt.find() ? MapGrid.of(transform, wkt.group(1)) : grid;
  }

  /**
   * After a header come four numbers for each key: its own, a field, a count, and a place there.
   */
  static StatedSystem keys(Map<Integer, Serializable> fields) {
    int[] keys = fields.get(KEYS) instanceof int[] stored ? stored : new int[0];
    double[] doubles = fields.get(DOUBLES) instanceof double[] stored ? stored : new double[0];
    Map<String, double[]> numbers = new HashMap<>();
    for (int i = 4; i + 3 < keys.length; i += 4) {
      // Without a field, the place is the value itself. No key has more than a shift's 7 numbers.
      DoubleStream values =
          keys[i + 1] == DOUBLES
              ? Arrays.stream(doubles).skip(keys[i + 3]).limit(Math.min(keys[i + 2], 7))
              : DoubleStream.of(keys[i + 1] == 0 ? keys[i + 3] : Double.NaN);
      numbers.putIfAbsent("" + keys[i], values.toArray());
    }
    return new StatedSystem(key -> numbers.getOrDefault(key, new double[0]));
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
      int key = grid.geographic() ? 2048 : 3072;
      fields.put(KEYS, directory(grid.geographic() ? 2 : 1, key, 0, 1, grid.epsg()));
    } else if (!grid.wkt().isEmpty()) {
      String wkt = grid.definition().map(Wkt::toString).orElse(grid.wkt());
      String text = WKT_MARK + wkt.replaceAll("[^ -{]", " ") + "|";
      fields.put(KEYS, directory(USER_DEFINED, 3073, TEXTS, text.length(), 0));
      fields.put(TEXTS, text);
    }
    return fields;
  }

  /** The header, the model, "pixel is area", and one key: a system's code or its citation. */
  private static int[] directory(int model, int key, int field, int count, int value) {
    return new int[] {1, 1, 0, 3, 1024, 0, 1, model, 1025, 0, 1, 1, key, field, count, value};
  }
}
