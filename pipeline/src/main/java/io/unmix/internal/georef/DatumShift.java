package io.unmix.internal.georef;

import static org.apache.sis.referencing.cs.CoordinateSystems.swapAndScaleAxes;
import static org.apache.sis.referencing.operation.transform.MathTransforms.concatenate;
import static org.apache.sis.referencing.operation.transform.MathTransforms.linear;

import java.io.Serializable;
import java.text.ParseException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import javax.measure.IncommensurableException;
import org.apache.sis.metadata.iso.extent.DefaultGeographicBoundingBox;
import org.apache.sis.metadata.iso.extent.Extents;
import org.apache.sis.referencing.CRS;
import org.apache.sis.referencing.CommonCRS;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.opengis.referencing.crs.GeographicCRS;
import org.opengis.referencing.operation.CoordinateOperation;
import org.opengis.referencing.operation.CoordinateOperationAuthorityFactory;
import org.opengis.referencing.operation.MathTransform;
import org.opengis.util.FactoryException;

/**
 * Takes degrees of longitude and latitude from one datum to another.
 *
 * @param there to the other datum, or to WGS 84; null if that takes nothing
 * @param back what takes the other datum to the same one, and is undone
 * @param accuracy in metres, as EPSG states it
 */
public record DatumShift(
    @Nullable MathTransform there, @Nullable MathTransform back, double accuracy)
    implements Serializable {
  private static final Optional<DatumShift> NONE = Optional.of(new DatumShift(null, null, 0));

  /** Run, once, when SIS is about to open its database, which takes over a second. */
  public static final AtomicReference<Runnable> BEFORE_OPENING = new AtomicReference<>(() -> {});

  /** The best that holds for a region, in degrees on the second datum; nothing if none is known. */
  public static Optional<DatumShift> between(MapGrid one, MapGrid other, Envelope region) {
    Definition from = Definition.of(one).orElseThrow();
    Definition to = Definition.of(other).orElseThrow();
    Envelope box = new Envelope(region);
    box.translate(to.primeMeridian(), 0);
    if (from.hasDatumOf(to)) {
      return NONE;
    }
    try {
      Sis.silence();
      Optional<DatumShift> direct = published(Epsg.base(from), Epsg.base(to), box);
      if (direct.isPresent()) {
        return direct;
      }
      Optional<DatumShift> reverse = published(Epsg.base(to), Epsg.base(from), box);
      Optional<DatumShift> first = reverse.isPresent() ? NONE : toWgs84(from, box);
      Optional<DatumShift> second = reverse.isPresent() ? reverse : toWgs84(to, box);
      return first.flatMap(known -> second.map(known::thenBack));
    } catch (FactoryException | ParseException | IncommensurableException e) {
      return Optional.empty();
    }
  }

  private static Optional<DatumShift> toWgs84(Definition system, Envelope box)
      throws FactoryException, ParseException, IncommensurableException {
    int code = Epsg.base(system);
    boolean greenwich = system.primeMeridian() == 0;
    // Grids on a round Earth, such as that of MODIS, take the latitudes of WGS 84 as they are.
    boolean globe = system.flattening() == 0 && Math.abs(system.radius() / 6371000 - 1) < 0.002;
    if (code == Epsg.WGS84 || (globe && greenwich)) {
      return NONE;
    }
    if (code == 0 && system.datum().child("TOWGS84").isPresent()) {
      var own = (GeographicCRS) Sis.parse(system.geographic());
      return Optional.of(of(CRS.findOperation(own, CommonCRS.WGS84.geographic(), null), 0));
    }
    Optional<DatumShift> found = published(code, Epsg.WGS84, box);
    var datum = code == 0 ? null : ((GeographicCRS) CRS.forCode("EPSG:" + code)).getDatum();
    boolean fixed = datum != null && ("" + datum.getAnchorPoint()).contains("ITRF");
    boolean satellite = system.radius() == 6378137 && greenwich && (system.isUnnamed() || fixed);
    // Such datums have drifted from WGS 84 by less than 2 m, and NAD83 on its islands by 4.
    boolean american = code > 0 && system.datumKey().matches("(nad|northamerican)83.*");
    DatumShift none = new DatumShift(null, null, american ? 4 : 2);
    return found.or(() -> Optional.of(none).filter(it -> satellite || american));
  }

  /** Of the shifts whose domains hold most of the region, the most accurate. */
  private static Optional<DatumShift> published(int from, int to, Envelope box)
      throws FactoryException, IncommensurableException {
    if (from == 0 || to == 0 || from == Epsg.WGS84) {
      return Optional.empty();
    }
    double west = box.getWidth() >= 360 ? -180 : Math.IEEEremainder(box.getMinX(), 360);
    var region =
        new DefaultGeographicBoundingBox(west, west + box.getWidth(), box.getMinY(), box.getMaxY());
    BEFORE_OPENING.getAndSet(() -> {}).run();
    var register = (CoordinateOperationAuthorityFactory) CRS.getAuthorityFactory("EPSG");
    CoordinateOperation best = null;
    double highest = -Double.MAX_VALUE;
    for (var shift : register.createFromCoordinateReferenceSystemCodes("" + from, "" + to)) {
      var common = Extents.intersection(CRS.getGeographicBoundingBox(shift), region);
      double share = Extents.area(common) / Extents.area(region);
      double rank = 1e4 * Math.rint(4 * share) - CRS.getLinearAccuracy(shift);
      if (share > 0 && rank > highest) {
        best = shift;
        highest = rank;
      }
    }
    return best == null ? Optional.empty() : Optional.of(of(best, CRS.getLinearAccuracy(best)));
  }

  private static DatumShift of(CoordinateOperation shift, double accuracy)
      throws IncommensurableException {
    var degrees = CommonCRS.WGS84.normalizedGeographic().getCoordinateSystem();
    var before = linear(swapAndScaleAxes(degrees, shift.getSourceCRS().getCoordinateSystem()));
    var after = linear(swapAndScaleAxes(shift.getTargetCRS().getCoordinateSystem(), degrees));
    return new DatumShift(concatenate(before, shift.getMathTransform(), after), null, accuracy);
  }

  private DatumShift thenBack(DatumShift other) {
    return new DatumShift(there, other.there, accuracy + other.accuracy);
  }

  /** Shifts a longitude and a latitude, or shifts them back. */
  public double[] apply(double[] degrees, boolean reverse) {
    double[] moved =
        Sis.apply(reverse ? there : back, true, Sis.apply(reverse ? back : there, false, degrees));
    // SIS wraps longitudes.
    return new double[] {degrees[0] + Math.IEEEremainder(moved[0] - degrees[0], 360), moved[1]};
  }
}
