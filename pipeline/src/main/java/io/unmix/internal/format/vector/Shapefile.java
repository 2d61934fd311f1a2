package io.unmix.internal.format.vector;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the points and polygons of ESRI's format. */
final class Shapefile {
  static final String MARK = "\0\0'\n";
  private static final int HEADER_BYTES = 100;

  private Shapefile() {}

  /** The file of the same name with another extension, in either letter case. */
  static Optional<Location> beside(Location file, String extension) throws IOException {
    String stem = file.name().replaceFirst("\\.\\w+$", "");
    for (String own : List.of(extension, extension.toUpperCase(Locale.ROOT))) {
      Location other = file.parent().child(stem + own);
      if (other.isFile()) {
        return Optional.of(other);
      }
    }
    return Optional.empty();
  }

  static String text(Optional<Location> file) throws IOException {
    return file.isEmpty()
        ? ""
        : Text.decode(file.get().readAll(Limits.HEADER_BYTES, "a header")).strip();
  }

  static VectorLayer read(Location file, VectorFile.Wanted wanted) throws IOException {
    LayerBuilder layer = new LayerBuilder(file, wanted);
    Location projection =
        beside(file, ".prj")
            .orElseThrow(
                () ->
                    file.refuse(
                        "it has no .prj file beside it, so its coordinate system is missing. Assign one with ogr2ogr -a_srs"));
    MapGrid system = layer.system(text(Optional.of(projection)));
    Optional<Location> attributes = beside(file, ".dbf");
    try (Dbase table = attributes.isPresent() ? new Dbase(attributes.get()) : null;
        DataInputStream in = new DataInputStream(new BufferedInputStream(file.open()))) {
      if (table != null) {
        table.readHeader(text(beside(file, ".cpg")), layer);
      }
      long left = 2L * next(in, HEADER_BYTES, file).getInt(24) - HEADER_BYTES;
      int record = 0;
      for (; left > 0; record++) {
        long bytes = 2L * next(in, 8, file).getInt(4);
        ByteBuffer shape = next(in, bytes > left ? -1 : bytes, file).order(ByteOrder.LITTLE_ENDIAN);
        left -= 8 + bytes;
        if (table == null || record >= table.rows() || table.readRow(layer)) {
          shape(shape, layer);
        }
        layer.end();
      }
      if (table != null && record != table.rows()) {
        throw file.refuse(
            "it has " + record + " shapes, and its .dbf " + table.rows() + " rows. Save it again");
      }
    } catch (EOFException | IndexOutOfBoundsException | BufferUnderflowException e) {
      throw layer.refuse("is damaged or truncated. Copy the file again");
    }
    return layer.layer(
        Streams.joined(List.of(projection), attributes.stream().toList()), Optional.of(system));
  }

  private static ByteBuffer next(DataInputStream in, long bytes, Location file) throws IOException {
    if (bytes < 0) {
      throw new EOFException();
    }
    Limits.checkChunk(file, (double) bytes, "a shape");
    byte[] read = new byte[(int) bytes];
    in.readFully(read);
    return ByteBuffer.wrap(read);
  }

  /** Heights and measures raise a type by 10 or 20, and follow the coordinates. */
  private static void shape(ByteBuffer shape, LayerBuilder layer) {
    int type = shape.getInt();
    switch (type < 30 ? type % 10 : -1) {
      case 0 -> {}
      case 1 -> layer.point(shape.getDouble(), shape.getDouble());
      case 8 -> {
        for (int left = shape.position(36).getInt(); left > 0; left--) {
          layer.point(shape.getDouble(), shape.getDouble());
        }
      }
      case 5 -> polygon(shape, layer);
      // A record starts with the box around it.
      case 3 ->
          layer.line(shape.getDouble(), shape.getDouble(), shape.getDouble(), shape.getDouble());
      default -> throw layer.refuseType();
    }
  }

  private static void polygon(ByteBuffer shape, LayerBuilder layer) {
    int parts = shape.getInt(36);
    List<double[]> rings = new ArrayList<>();
    double area = 0;
    for (int part = 0; part < parts; part++) {
      int first = shape.getInt(44 + 4 * part);
      int count = shape.getInt(part + 1 < parts ? 48 + 4 * part : 40) - first;
      DoubleBuffer stored =
          shape
              .slice(44 + 4 * parts + 16 * first, 16 * count)
              .order(ByteOrder.LITTLE_ENDIAN)
              .asDoubleBuffer();
      layer.checkRoom(count);
      double[] ring = new double[stored.limit()];
      stored.get(ring);
      area += layer.ring(ring);
      rings.add(ring);
    }
    // Some writers turn every ring the other way.
    if (area < 0) {
      rings.forEach(Rings::reverse);
    }
  }
}
