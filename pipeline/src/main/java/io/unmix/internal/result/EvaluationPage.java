package io.unmix.internal.result;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.Location;
import java.io.IOException;

/** The page that {@code evaluate} adds to a result. It goes with that result. */
public final class EvaluationPage {
  public static final String FILE = "evaluation.html";

  private EvaluationPage() {}

  /** Whether a directory holds one that Unmix wrote. */
  static boolean isIn(Location directory) throws IOException {
    Location page = directory.child(FILE);
    return page.isFile() && Text.decode(page.head(1 << 12)).contains(" - Unmix</title>");
  }

  /** Writes the page, unless something of the user's has its name. Returns whether it did. */
  public static boolean write(Location directory, String html) throws IOException {
    Location page = directory.child(FILE);
    if (page.exists() && !isIn(directory)) {
      return false;
    }
    // Writing through a link would change another result's page.
    page.delete();
    page.write(html);
    return true;
  }
}
