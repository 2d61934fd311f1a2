package io.unmix.internal.format.vector;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.sqlite.SQLiteConfig;

/** Reads a layer of OGC's SQLite format. */
final class GeoPackage {
  static final String MARK = "SQLite format 3\0";

  /** The bytes of the envelope before a geometry, by the code in its flags. */
  private static final int[] ENVELOPES = {0, 32, 48, 48, 64, 0, 0, 0};

  private record Table(
      String name, String geometry, String type, String system, List<String> fields) {}

  private GeoPackage() {}

  /** SQLite needs a local file. The log of a layer that is open in a GIS holds its latest edits. */
  static VectorLayer read(VectorFile source, VectorFile.Wanted wanted, Consumer<Notice> notices)
      throws IOException {
    Location file = source.file();
    Path directory = Files.createTempDirectory("unmix");
    try {
      for (String suffix : List.of("", "-wal")) {
        Location part = file.parent().child(file.name() + suffix);
        if (part.isFile()) {
          try (InputStream in = part.open()) {
            Files.copy(in, directory.resolve("copy" + suffix));
          }
        }
      }
      try (Connection database =
          new SQLiteConfig().createConnection("jdbc:sqlite:" + directory.resolve("copy"))) {
        return read(
            database,
            choose(source, tables(database), wanted, notices),
            new LayerBuilder(file, wanted));
      }
    } catch (SQLException e) {
      throw file.refuse("this is no GeoPackage of features, or it is damaged", e);
    } finally {
      FileUtil.fullyDelete(directory.toFile());
    }
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  private static List<Table> tables(Connection database) throws SQLException {
    List<Table> tables = new ArrayList<>();
    try (PreparedStatement query =
            database.prepareStatement(
                "SELECT table_name, column_name, geometry_type_name, organization, organization_coordsys_id, definition FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY 1");
        ResultSet rows = query.executeQuery()) {
      while (rows.next()) {
        // A text that has the code also serves where the code is too recent to be known.
        String text = Objects.toString(rows.getString(6), "");
        String system =
            "EPSG".equalsIgnoreCase(rows.getString(4))
                    && !text.contains("\"" + rows.getString(5) + "\"]")
                ? rows.getString(5)
                : text;
        tables.add(
            new Table(
                rows.getString(1),
                rows.getString(2),
                rows.getString(3),
                system.matches("(?is)(\\w+\\[\")?undefined.*") ? "" : system,
                fields(database, rows.getString(1), rows.getString(2))));
      }
    }
    return tables;
  }

  private static List<String> fields(Connection database, String table, String geometry)
      throws SQLException {
    List<String> fields = new ArrayList<>();
    try (PreparedStatement query =
        database.prepareStatement(
            "SELECT name FROM pragma_table_info(?) WHERE type != 'BLOB' AND name != ? COLLATE NOCASE")) {
      query.setString(1, table);
      query.setString(2, geometry);
      try (ResultSet rows = query.executeQuery()) {
        while (rows.next()) {
          fields.add(rows.getString(1));
        }
      }
    }
    return fields;
  }

  /** The layer that is named, or else the only one with the wanted field and geometry. */
  private static Table choose(
      VectorFile source, List<Table> tables, VectorFile.Wanted wanted, Consumer<Notice> notices) {
    String name = source.file().name();
    List<Table> fitting =
        tables.stream()
            .filter(
                table ->
                    !source.layer().isEmpty()
                        ? table.name.equalsIgnoreCase(source.layer())
                        : tables.size() == 1
                            || (!table.type.matches(
                                    wanted.points() ? "(?i).*LINE.*" : "(?i).*(LINE|POINT).*")
                                && (wanted.field().isEmpty()
                                    || table.fields.stream()
                                        .anyMatch(wanted.field()::equalsIgnoreCase))))
            .toList();
    if (fitting.size() != 1) {
      throw source
          .file()
          .refuse(
              tables.isEmpty()
                  ? "it holds no layer of features"
                  : (source.layer().isEmpty()
                          ? ""
                          : "it has no layer " + Text.quote(source.layer()) + "; ")
                      + "its layers are "
                      + tables.stream()
                          .map(table -> Text.quote(table.name))
                          .collect(Collectors.joining(", "))
                      + ". Name one, as in "
                      + name
                      + ":"
                      + (fitting.isEmpty() ? tables : fitting).get(0).name);
    }
    if (source.layer().isEmpty() && tables.size() > 1) {
      notices.accept(
          Notice.note(
              "layer",
              "Reading the layer "
                  + Text.quote(fitting.get(0).name)
                  + " of "
                  + name
                  + ", the only one that fits; "
                  + name
                  + ":LAYER names another."));
    }
    return fitting.get(0);
  }

  private static VectorLayer read(Connection database, Table table, LayerBuilder layer)
      throws SQLException {
    MapGrid system = layer.system(table.system);
    List<String> kept = table.fields.stream().map(layer::declare).filter(layer::keeps).toList();
    String columns =
        Stream.concat(Stream.of(table.geometry), kept.stream())
            .map(GeoPackage::quoted)
            .collect(Collectors.joining(", "));
    try (PreparedStatement query =
            database.prepareStatement("SELECT " + columns + " FROM " + quoted(table.name));
        ResultSet rows = query.executeQuery()) {
      while (rows.next()) {
        byte[] geometry = rows.getBytes(1);
        if (geometry != null) {
          int flags = geometry.length > 3 ? geometry[3] : 0;
          Wkb.read(geometry, 8 + ENVELOPES[flags >> 1 & 7], layer);
        }
        for (int field = 0; field < kept.size(); field++) {
          Object value = rows.getObject(field + 2);
          layer.value(
              kept.get(field),
              value instanceof Double number ? Text.number(number) : Objects.toString(value, ""));
        }
        layer.end();
      }
    }
    return layer.layer(List.of(), Optional.of(system));
  }
}
