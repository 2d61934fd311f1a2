package io.unmix.internal.format.vector;

import io.unmix.internal.format.text.Nesting;
import io.unmix.internal.format.text.Text;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBWriter;
import org.locationtech.jts.io.WKTReader;

/**
 * Reads well-known binary with the curved types of ISO 13249-3, which JTS lacks. A GIS stores plain
 * polygons in those types too. Each geometry is a byte order, a type, and then its coordinates or a
 * count of its parts.
 */
final class Wkb {
  private static final int POINT = 1;
  private static final int LINE = 2;
  private static final int POLYGON = 3;
  private static final int ARCS = 8;
  private static final int JOINED_CURVES = 9;
  private static final int CURVED_POLYGON = 10;

  /** The angle of an arc that one edge stands for. It loses 0.005% of a circle's area. */
  private static final double STEP = Math.toRadians(1);

  private final ByteBuffer bytes;
  private final LayerBuilder layer;

  /** The numbers in each position of the geometry that is being read. */
  private int dimensions;

  private Wkb(ByteBuffer bytes, LayerBuilder layer) {
    this.bytes = bytes;
    this.layer = layer;
  }

  /** Adds the geometry at some offset to the feature that is being read. */
  static void read(byte[] stored, int offset, LayerBuilder layer) {
    try {
      new Wkb(ByteBuffer.wrap(stored, offset, stored.length - offset), layer).geometry(0);
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw layer.refuse("has a damaged geometry. Save the layer again");
    }
  }

  /** Adds a geometry in well-known text, which JTS reads. */
  static void readText(String text, LayerBuilder layer) {
    if (Nesting.tooDeep(text)) {
      throw layer.refuse(Nesting.PAST);
    }
    WKTReader reader = new WKTReader();
    try {
      Geometry geometry;
      try {
        geometry = reader.read(text.isEmpty() ? "POINT EMPTY" : text);
      } catch (IllegalArgumentException e) {
        // It is closed only to learn whether it lies near the image.
        layer.openRing();
        reader.setFixStructure(true);
        geometry = reader.read(text);
      }
      read(new WKBWriter().write(geometry), 0, layer);
    } catch (ParseException | IllegalArgumentException e) {
      throw layer.refuse(
          "has the geometry " + Text.quote(text) + ", which is no well-known text of polygons");
    }
  }

  /** A height or a measure adds thousands to the type, or sets one of its two highest bits. */
  private int type(int depth) {
    layer.checkDepth(depth);
    int code =
        bytes.order(bytes.get() == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN).getInt();
    int iso = code & 0x3fff_ffff;
    dimensions = 2 + Integer.bitCount(code >>> 30 | iso / 1000);
    return iso < 4000 ? iso % 1000 : -1;
  }

  private int count(int bytesEach) {
    int count = bytes.getInt();
    if (count < 0 || count > bytes.remaining() / bytesEach) {
      throw new BufferUnderflowException();
    }
    return count;
  }

  private void geometry(int depth) {
    int type = type(depth);
    switch (type) {
      case POINT -> {
        double[] point = positions(1);
        if (!Double.isNaN(point[0]) || !Double.isNaN(point[1])) {
          layer.point(point);
        }
      }
      case LINE, ARCS, JOINED_CURVES -> layer.line(curve(type, depth));
      case POLYGON, CURVED_POLYGON -> {
        int rings = count(Integer.BYTES);
        for (int ring = 0; ring < rings; ring++) {
          layer.ring(curve(type == POLYGON ? LINE : type(depth + 1), depth + 1), ring > 0);
        }
      }
      // Several points, lines, polygons, geometries, curves or surfaces.
      case 4, 5, 6, 7, 11, 12 -> {
        for (int left = count(Integer.BYTES); left > 0; left--) {
          geometry(depth + 1);
        }
      }
      default -> throw layer.refuseType();
    }
  }

  private double[] positions(int count) {
    layer.checkRoom(count);
    double[] pairs = new double[2 * count];
    for (int at = 0; at < pairs.length; at += 2) {
      pairs[at] = bytes.getDouble();
      pairs[at + 1] = bytes.getDouble();
      for (int unused = 2; unused < dimensions; unused++) {
        bytes.getDouble();
      }
    }
    return pairs;
  }

  private double[] curve(int type, int depth) {
    if (type == LINE) {
      return positions(count(dimensions * Double.BYTES));
    }
    DoubleStream.Builder joined = DoubleStream.builder();
    long vertices = 0;
    if (type == ARCS) {
      double[] arcs = curve(LINE, depth);
      for (int at = 0; at + 5 < arcs.length; at += 4) {
        vertices += arc(arcs, at, joined);
        layer.checkRoom(vertices);
      }
    } else if (type == JOINED_CURVES) {
      for (int left = count(Integer.BYTES); left > 0; left--) {
        double[] part = curve(type(depth + 1), depth + 1);
        vertices += part.length / 2;
        layer.checkRoom(vertices);
        DoubleStream.of(part).forEach(joined);
      }
    } else {
      throw layer.refuseType();
    }
    return joined.build().toArray();
  }

  /** Divides the arc through three positions into edges. Returns how many vertices it added. */
  private static int arc(double[] arcs, int at, DoubleStream.Builder out) {
    double bx = arcs[at + 2] - arcs[at];
    double by = arcs[at + 3] - arcs[at + 1];
    double cx = arcs[at + 4] - arcs[at];
    double cy = arcs[at + 5] - arcs[at + 1];
    double turn = 2 * (bx * cy - by * cx);
    boolean circle = cx == 0 && cy == 0;
    // The centre, from the first position. A whole circle has its second position opposite that.
    double x = circle ? bx / 2 : (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) / turn;
    double y = circle ? by / 2 : (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) / turn;
    double shortest = Math.atan2(y * cx - x * cy, x * (x - cx) + y * (y - cy));
    double angle =
        circle
            ? 2 * Math.PI
            : shortest * turn < 0 ? shortest + Math.copySign(2 * Math.PI, turn) : shortest;
    int edges = Double.isFinite(x + y) ? (int) Math.ceil(Math.abs(angle) / STEP) : 1;
    out.add(arcs[at]).add(arcs[at + 1]);
    for (int edge = 1; edge < edges; edge++) {
      double cos = Math.cos(angle * edge / edges);
      double sin = Math.sin(angle * edge / edges);
      out.add(arcs[at] + x - x * cos + y * sin).add(arcs[at + 1] + y - x * sin - y * cos);
    }
    out.add(arcs[at + 4]).add(arcs[at + 5]);
    return edges + 1;
  }
}
