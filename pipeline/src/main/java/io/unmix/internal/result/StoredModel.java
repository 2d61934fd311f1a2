package io.unmix.internal.result;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;

/**
 * The model of a result, or of a saved stage.
 *
 * @param caveat a warning if its result was rejected
 */
public record StoredModel(Location source, Model model, Optional<Notice> caveat) {
  /** The heap that a byte of a model's text can take while it is parsed. */
  private static final int HEAP_PER_BYTE = 8;

  /** The colours that a result's model states. A composite has no model. */
  public static Map<String, String> coloursIn(Location result) throws IOException {
    return StoredResult.in(result).orElseThrow().summary().isComposite()
        ? Map.of()
        : read(result).model().colours();
  }

  /** Reads a {@code model.json}, or the model in a directory. */
  public static StoredModel read(Location source) {
    try {
      Location file = source.isFile() ? source : source.child(Model.FILE);
      boolean inResult = file.name().equals(Model.FILE);
      Optional<StoredResult> result = inResult ? StoredResult.in(file.parent()) : Optional.empty();
      String text;
      if (file.isFile()) {
        int limit = (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / HEAP_PER_BYTE);
        text =
            new String(
                file.readAll(limit, "a model in this heap. UNMIX_MEMORY sets another"),
                StandardCharsets.UTF_8);
      } else if (result.isEmpty()) {
        throw source.refuse(
            source.exists()
                ? "this is no result of Unmix. Name a directory with a summary.json; of a batch, that of one image"
                : "no such result");
      } else if (result.get().summary().isComposite()) {
        throw source.refuse(
            "a composite has no spectra. Name one of the results that it was made from");
      } else if (result.get().summary().run().files().contains(Model.FILE)) {
        throw file.refuse("the result has lost this file. Run its job again");
      } else {
        text = result.get().migratedModel();
      }
      return new StoredModel(
          source,
          ModelJson.read(text, "the model of " + (inResult ? file.parent() : file).name()),
          result.flatMap(StoredResult::caveat));
    } catch (IOException e) {
      throw source.refuse("cannot be read", e);
    }
  }
}
