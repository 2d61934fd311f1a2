package io.unmix.internal.format.sidecar;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NeighboursTest {
  @Test
  void aFileIsFoundByItsNameWithoutAListing(@TempDir Path directory) throws IOException {
    Files.createFile(directory.resolve("scene.hdr"));
    Location parent = new Storage(new Configuration(false)).resolve(directory.toString());
    Neighbours unlisted = new Neighbours(parent.child("scene.tif"), List.of());
    assertThat(unlisted.find("scene.tif.hdr", "scene.hdr")).contains(parent.child("scene.hdr"));
    assertThat(unlisted.find("scene.tfw")).isEmpty();
  }
}
