package io.unmix.internal.format.product;

import io.unmix.internal.format.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** Reads the tables among this package's resources. */
final class Table {
  private Table() {}

  static List<List<String>> rows(String name) {
    try (InputStream bytes = Objects.requireNonNull(Table.class.getResourceAsStream(name))) {
      return Text.decode(bytes.readAllBytes())
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> List.of(line.split("\t")))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
