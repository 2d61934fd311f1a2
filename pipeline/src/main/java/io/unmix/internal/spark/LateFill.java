package io.unmix.internal.spark;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.screening.Revision;
import java.util.function.Consumer;

/** A pass over the whole image has met fill or gaps that the survey missed. */
public final class LateFill extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Revision revision;

  LateFill(Revision revision) {
    super(revision.reason().text());
    this.revision = revision;
  }

  /** The scene as it must be read, after telling the user. */
  public Scene marking(Scene scene, Consumer<Notice> notices) {
    notices.accept(revision.reason());
    return scene.with(revision.fill()).withBands(revision.bands());
  }
}
