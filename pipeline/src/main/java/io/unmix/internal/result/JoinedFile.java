package io.unmix.internal.result;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.spark.TaskContext;

/** A map in one file, which one task joins unless a single part is that file already. */
record JoinedFile(ImageInfo image, MapLayout layout, MapFormat format, Parts parts)
    implements Assembly {
  @Override
  public int tasks() {
    return isOnlyPart() ? 0 : 1;
  }

  private boolean isOnlyPart() {
    return parts.all().size() == 1
        && format == MapFormat.ENVI
        && image.georeference().lookup() == null;
  }

  @Override
  public List<String> run(int task) throws IOException {
    Location joined =
        parts.writer().file("joined-" + TaskContext.get().taskAttemptId(), layout.name());
    try (InputStream values =
        new BufferedInputStream(Orthorectified.of(parts.stream(), image, parts.bands()), 1 << 20)) {
      format.writeData(layout, values, joined);
    }
    return List.of(joined.name());
  }

  @Override
  public void end(List<String> files, ResultDirectory result) throws IOException {
    PartWriter writer = parts.writer();
    Location whole =
        isOnlyPart()
            ? writer.file(parts.all().get(0).name(), parts.image())
            : writer.scratch().child(files.get(0));
    whole.moveTo(result.staged(format.files(layout.name()).get(0)));
    if (format == MapFormat.ENVI) {
      result.staged(format.files(layout.name()).get(1)).write(layout.enviHeader().toString());
    }
  }
}
