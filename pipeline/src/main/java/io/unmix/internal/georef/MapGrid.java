package io.unmix.internal.georef;

import io.unmix.internal.scene.Georeference;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A georeference in terms that belong to no file format.
 *
 * @param transform as in GDAL: {@code x = t0 + t1 sample + t2 line}, {@code y = t3 + t4 sample + t5
 *     line}, with (0, 0) at the outer corner of the first pixel
 * @param epsg the coordinate system's code, or 0
 * @param wkt its well-known text, or empty
 * @param geographic whether x and y are longitude and latitude
 */
public record MapGrid(double[] transform, int epsg, String wkt, boolean geographic)
    implements Serializable {
  private static final Pattern CODE = Pattern.compile("(?i)\\s*(?:EPSG:)?(\\d{4,5})\\s*");

  /** A grid in the system of a well-known text or an EPSG code; in none if the text is neither. */
  public static MapGrid of(double[] transform, String system) {
    Matcher number = CODE.matcher(system);
    if (number.matches()) {
      int code = Integer.parseInt(number.group(1));
      boolean geographic =
          Epsg.definition(code).map(found -> found.is("GEOGCS")).orElse(code / 1000 == 4);
      return new MapGrid(transform, code, "", geographic);
    }
    return Wkt.parse(system)
        .filter(wkt -> wkt.is(".*CR?S"))
        .map(
            wkt ->
                new MapGrid(
                    transform,
                    wkt.code() > 0 ? wkt.code() : EnviDatum.code(wkt),
                    Notation.oneLine(wkt.toString()),
                    wkt.is("GEOGCS|" + SecondWkt.GEOGRAPHIC)))
        .orElse(new MapGrid(transform, 0, "", false));
  }

  /** The grid of an image, if it has one; control points and camera models are none. */
  public static Optional<MapGrid> of(Georeference georeference) {
    return GeoTiffFields.read(georeference.tiffFields())
        .or(() -> EnviMapInfo.read(georeference.enviFields()));
  }

  /** A grid in this system with another transform. */
  public MapGrid at(double[] other) {
    return new MapGrid(other, epsg, wkt, geographic);
  }

  /** Whether its coordinate system is known. */
  public boolean hasSystem() {
    return epsg > 0 || !wkt.isEmpty();
  }

  /** Its system in version 1 of well-known text, if that can be had. */
  Optional<Wkt> definition() {
    Optional<Wkt> own = Wkt.parse(wkt);
    return own.filter(system -> !system.is(".*CRS"))
        .or(() -> Epsg.definition(epsg))
        .or(() -> own.flatMap(SecondWkt::restate));
  }

  /** As the georeference of an image. GeoTIFF would keep only the code of a text that has one. */
  public Georeference georeference() {
    boolean spelledOut = epsg > 0 && !wkt.isEmpty() && definition().isPresent();
    return new Georeference(
        spelledOut ? EnviMapInfo.write(this) : Map.of(), GeoTiffFields.write(this));
  }

  /** The ENVI fields of an image: its own, or else converted ones. */
  public static Map<String, String> enviFields(Georeference georeference) {
    return georeference.enviFields().isEmpty()
        ? of(georeference).map(EnviMapInfo::write).orElse(Map.of())
        : georeference.enviFields();
  }

  /** The GeoTIFF fields of an image: its own, or else converted ones. */
  public static Map<Integer, Serializable> tiffFields(Georeference georeference) {
    return georeference.tiffFields().isEmpty()
        ? of(georeference).map(GeoTiffFields::write).orElse(Map.of())
        : georeference.tiffFields();
  }

  /** The x (axis 0) or y (axis 1) of a pixel's centre. */
  public double centre(int axis, int line, int sample) {
    return transform[3 * axis]
        + transform[3 * axis + 1] * (sample + 0.5)
        + transform[3 * axis + 2] * (line + 0.5);
  }

  /** The grid of the same image with its lines reversed. */
  public MapGrid upsideDown(int lines) {
    double[] t = transform;
    return at(new double[] {t[0] + lines * t[2], t[1], -t[2], t[3] + lines * t[5], t[4], -t[5]});
  }

  /** How far the corner pixels of an image lie from those on another grid, in pixels. */
  public double pixelsFrom(MapGrid other, int lines, int samples) {
    double farthest = 0;
    for (int line : new int[] {0, lines - 1}) {
      for (int sample : new int[] {0, samples - 1}) {
        farthest =
            Math.max(
                farthest,
                Math.hypot(
                    centre(0, line, sample) - other.centre(0, line, sample),
                    centre(1, line, sample) - other.centre(1, line, sample)));
      }
    }
    return farthest / Math.hypot(transform[1], transform[4]);
  }

  /** Whether an image lies in the same place on both grids, to a tenth of a pixel. */
  public boolean matches(MapGrid other, int lines, int samples) {
    return (epsg == other.epsg || epsg == 0 || other.epsg == 0)
        && pixelsFrom(other, lines, samples) <= 0.1;
  }

  /** The coordinate system as well-known text, or empty if there is none to be had. */
  public String text() {
    return wkt.isEmpty() ? definition().map(Wkt::toString).orElse("") : wkt;
  }

  /** The coordinate system as GDAL takes it, or empty. */
  public String system() {
    return epsg > 0 ? "EPSG:" + epsg : wkt;
  }

  /** The coordinate system's code or name, for the user. */
  public String systemName() {
    if (epsg > 0 || wkt.isEmpty()) {
      return epsg > 0 ? system() : "unnamed system";
    }
    Wkt system = Wkt.parse(wkt).orElseThrow();
    String kind =
        system
            .child("PROJECTION")
            .map(Wkt::name)
            .orElse(geographic ? "longitude and latitude" : "a projection");
    return system.name().matches("unknown|unnamed|") ? kind + " without a code" : system.name();
  }

  /** The x and y of a place in the image, whose first pixel reaches from 0 to 1. */
  public double[] place(double line, double sample) {
    double[] t = transform;
    return new double[] {t[0] + t[1] * sample + t[2] * line, t[3] + t[4] * sample + t[5] * line};
  }

  /** The sample and the line of a place on the map. */
  public double[] pixel(double x, double y) {
    double[] t = transform;
    double determinant = t[1] * t[5] - t[2] * t[4];
    return new double[] {
      ((x - t[0]) * t[5] - (y - t[3]) * t[2]) / determinant,
      ((y - t[3]) * t[1] - (x - t[0]) * t[4]) / determinant
    };
  }

  /** The grid of the part of the image that starts at a pixel. */
  public MapGrid from(int line, int sample) {
    double[] corner = place(line, sample);
    return at(
        new double[] {
          corner[0], transform[1], transform[2], corner[1], transform[4], transform[5]
        });
  }

  /** A system without a grid, and without any heights. */
  public static MapGrid ofSystem(String system) {
    return of(
        new double[] {0, 1, 0, 0, 0, 1},
        Wkt.parse(system)
            .filter(whole -> whole.is("COMPD_CS|COMPOUNDCRS") && !whole.children().isEmpty())
            .map(whole -> whole.children().get(0).toString())
            .orElse(system));
  }
}
