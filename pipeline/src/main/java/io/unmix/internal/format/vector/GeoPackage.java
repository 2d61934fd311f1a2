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
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileUtil;
import org.sqlite.SQLiteConfig;

/** Reads a layer of OGC's SQLite format. */
final class GeoPackage {
  static final String MARK = "SQLite format 3\0";

  /** The bytes of the envelope before a geometry, by the code in its flags. */
  private static final int[] ENVELOPES = {0, 32, 48, 48, 64, 0, 0, 0};

  /** Each layer, and whether it has a field of some name. */
  private static final String LAYERS =
      "SELECT table_name, column_name, geometry_type_name, organization, organization_coordsys_id, definition, ?1 = '' OR ?1 COLLATE NOCASE IN (SELECT name FROM pragma_table_info(table_name)) FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY 1";

  /** A layer, which fits if it has the wanted field and kind of geometry. */
  private record Table(String name, String geometry, String system, boolean fits) {}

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
        Table table = choose(source, tables(database, wanted), notices);
        return read(database, table, new LayerBuilder(file, wanted));
      }
    } catch (SQLException e) {
      throw file.refuse("this is no GeoPackage of features, or it is damaged", e);
    } finally {
      FileUtil.fullyDelete(directory.toFile());
    }
  }

  private static List<Table> tables(Connection database, VectorFile.Wanted wanted)
      throws SQLException {
    List<Table> tables = new ArrayList<>();
    String unwanted = wanted.points() ? "(?i).*LINE.*" : "(?i).*(LINE|POINT).*";
    try (PreparedStatement query = database.prepareStatement(LAYERS)) {
      query.setString(1, wanted.field());
      for (ResultSet rows = query.executeQuery(); rows.next(); ) {
        // A text that has the code also serves where the code is too recent to be known.
        String text = Objects.toString(rows.getString(6), "");
        String code = rows.getString(5);
        boolean coded =
            "EPSG".equalsIgnoreCase(rows.getString(4)) && !text.contains('"' + code + "\"]");
        String system = coded ? code : text.replaceFirst("(?is)^(\\w+\\[\")?undefined.*", "");
        boolean fits = rows.getBoolean(7) && !rows.getString(3).matches(unwanted);
        tables.add(new Table(rows.getString(1), rows.getString(2), system, fits));
      }
    }
    return tables;
  }

  /** The layer that is named, or else the only one that fits. */
  private static Table choose(VectorFile source, List<Table> tables, Consumer<Notice> notices) {
    String name = source.file().name();
    String named = source.layer();
    List<Table> fitting =
        tables.stream()
            .filter(
                it ->
                    named.isEmpty()
                        ? it.fits || tables.size() == 1
                        : it.name.equalsIgnoreCase(named))
            .toList();
    if (tables.isEmpty()) {
      throw source.file().refuse("it holds no layer of features");
    }
    if (fitting.size() != 1) {
      String missing = named.isEmpty() ? "" : "it has no layer " + Text.quote(named) + "; ";
      String all = tables.stream().map(it -> Text.quote(it.name)).collect(Collectors.joining(", "));
      String example = name + ":" + (fitting.isEmpty() ? tables : fitting).get(0).name;
      throw source
          .file()
          .refuse(missing + "its layers are " + all + ". Name one, as in " + example);
    }
    if (source.layer().isEmpty() && tables.size() > 1) {
      String read = "Reading the layer " + Text.quote(fitting.get(0).name) + " of " + name;
      notices.accept(
          Notice.note(
              "layer", read + ", the only one that fits; " + name + ":LAYER names another."));
    }
    return fitting.get(0);
  }

  private static VectorLayer read(Connection database, Table table, LayerBuilder layer)
      throws SQLException {
    MapGrid system = layer.system(table.system);
    String select = "SELECT * FROM \"" + table.name.replace("\"", "\"\"") + '"';
    try (PreparedStatement query = database.prepareStatement(select);
        ResultSet rows = query.executeQuery()) {
      ResultSetMetaData columns = rows.getMetaData();
      int shapes = rows.findColumn(table.geometry);
      Map<Integer, String> kept = new TreeMap<>();
      for (int c = 1; c <= columns.getColumnCount(); c++) {
        if (c != shapes && !columns.getColumnTypeName(c).equals("BLOB")) {
          kept.put(c, layer.declare(columns.getColumnName(c)));
        }
      }
      kept.values().removeIf(field -> !layer.keeps(field));
      while (rows.next()) {
        byte[] geometry = rows.getBytes(shapes);
        if (geometry != null) {
          int flags = geometry.length > 3 ? geometry[3] : 0;
          Wkb.read(geometry, 8 + ENVELOPES[flags >> 1 & 7], layer);
        }
        for (Map.Entry<Integer, String> field : kept.entrySet()) {
          Object value = rows.getObject(field.getKey());
          layer.value(
              field.getValue(),
              value instanceof Double number ? Text.number(number) : Objects.toString(value, ""));
        }
        layer.end();
      }
    }
    return layer.layer(List.of(), Optional.of(system));
  }
}
