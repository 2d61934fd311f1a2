package io.unmix.internal.format.vector;

import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.CoordinateSequences;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;

/**
 * Lets JTS work on closed rings that are held as pairs of x and y, in half the memory of its own.
 */
public final class Rings {
  private Rings() {}

  /** It shares the array. */
  public static CoordinateSequence view(double[] ring) {
    return new PackedCoordinateSequence.Double(ring, 2, 0);
  }

  /** The least box around it. */
  public static Envelope box(double[] ring) {
    return view(ring).expandEnvelope(new Envelope());
  }

  /** The area, which is positive if the ring runs clockwise. */
  public static double area(double[] ring) {
    return Area.ofRingSigned(view(ring));
  }

  /** Makes it run the other way. */
  public static void reverse(double[] ring) {
    CoordinateSequences.reverse(view(ring));
  }
}
