package io.unmix.internal.result;

import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;

/** The formats of the output images. */
public enum MapFormat {
  /** A flat file and its header. */
  ENVI;

  /** The names of an image's files, the data first. */
  public List<String> files(String name) {
    return List.of(name + ".img", name + ".hdr");
  }

  /** Writes the data file from little-endian float32 values, pixel after pixel. */
  void writeData(MapLayout layout, InputStream values, Location file) throws IOException {
    try (OutputStream out = file.create()) {
      values.transferTo(out);
    }
  }

  /** Writes the other files. */
  void writeCompanions(MapLayout layout, ResultDirectory result) throws IOException {
    result.staged(files(layout.name()).get(1)).write(layout.enviHeader().toString());
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
