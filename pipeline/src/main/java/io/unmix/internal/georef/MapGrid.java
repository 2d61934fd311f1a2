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
      boolean degrees = Epsg.definition(code).map(it -> it.is("GEOGCS")).orElse(code / 1000 == 4);
      return new MapGrid(transform, code, "", degrees);
    }
    Wkt wkt = Wkt.parse(system).filter(text -> text.is(".*CR?S")).orElse(null);
    if (wkt == null) {
      return new MapGrid(transform, 0, "", false);
    }
    int code = wkt.code() > 0 ? wkt.code() : Epsg.code(Definition.of(wkt));
    boolean geographic = wkt.horizontal().is("GEOGCS|GEO(G|D|GRAPHIC|DETIC)CRS");
    return new MapGrid(transform, code, wkt.toString(), geographic);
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

  /** This grid in another system, if there is one. */
  MapGrid in(Optional<Wkt> system) {
    return system.map(text -> of(transform, text.toString())).orElse(this);
  }

  /** Whether its coordinate system is known. */
  public boolean hasSystem() {
    return epsg > 0 || !wkt.isEmpty();
  }

  /** Its system in version 1 of well-known text, if that can be had. */
  Optional<Wkt> definition() {
    Optional<Wkt> own = Wkt.parse(wkt).map(Wkt::horizontal);
    return own.filter(system -> !system.is(".*CRS"))
        .or(() -> Epsg.definition(epsg).filter(text -> !Epsg.isLossy(text.code())))
        .or(() -> own.flatMap(whole -> Epsg.definition(whole.code())))
        .or(() -> own.flatMap(Sis::restate));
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
    return place(line + 0.5, sample + 0.5)[axis];
  }

  /** The grid of the same image with its lines reversed. */
  public MapGrid upsideDown(int lines) {
    double[] t = transform;
    return at(new double[] {t[0] + lines * t[2], t[1], -t[2], t[3] + lines * t[5], t[4], -t[5]});
  }

  /** How far the corner pixels of an image lie from those on another grid, in pixels. */
  public double pixelsFrom(MapGrid other, int lines, int samples) {
    double farthest = 0;
    for (int corner = 0; corner < 4; corner++) {
      double line = 0.5 + (corner >> 1) * (lines - 1);
      double sample = 0.5 + (corner & 1) * (samples - 1);
      double[] own = place(line, sample);
      double[] there = other.place(line, sample);
      farthest = Math.max(farthest, Math.hypot(own[0] - there[0], own[1] - there[1]));
    }
    return farthest / Math.hypot(transform[1], transform[4]);
  }

  /** Whether an image lies in the same place on both grids, to a tenth of a pixel. */
  public boolean matches(MapGrid other, int lines, int samples) {
    return (epsg == 0 || other.epsg == 0 || hasSystemOf(other))
        && pixelsFrom(other, lines, samples) <= 0.1;
  }

  /** Whether coordinates mean the same on both, be it in a projection that is not known. */
  public boolean hasSystemOf(MapGrid other) {
    return system().equals(other.system())
        || Definition.of(this).flatMap(own -> Definition.of(other).filter(own::isSame)).isPresent();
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
    String plain = geographic ? "longitude and latitude" : "a projection";
    String kind = system.child("PROJECTION").map(Wkt::name).orElse(plain);
    return system.name().matches("unknown|unnamed|") ? kind + " without a code" : system.name();
  }

  /** The degrees east of Greenwich from which its longitudes count. */
  public double primeMeridian() {
    return Definition.of(this).map(Definition::primeMeridian).orElse(0.0);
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
    double[] t = transform;
    return at(new double[] {corner[0], t[1], t[2], corner[1], t[4], t[5]});
  }

  /** A system without a grid, and without any heights. */
  public static MapGrid ofSystem(String system) {
    String flat = Wkt.parse(system).map(whole -> whole.horizontal().toString()).orElse(system);
    return of(new double[] {0, 1, 0, 0, 0, 1}, flat);
  }
}
