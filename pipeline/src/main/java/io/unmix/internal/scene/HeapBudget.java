package io.unmix.internal.scene;

import io.unmix.internal.storage.Location;

/** Counts what a reader keeps of a file, and refuses the file before that passes half the heap. */
public final class HeapBudget {
  /** What a short text takes besides its characters, with a reference to it. */
  public static final int TEXT = 48;

  private final long limit = Runtime.getRuntime().maxMemory() / 2;
  private final Location file;
  private final String what;
  private final String remedy;
  private long spent;

  /**
   * Starts with nothing spent.
   *
   * @param what the subject of "is past the limit"
   * @param remedy what the user can do besides raising the heap
   */
  public HeapBudget(Location file, String what, String remedy) {
    this.file = file;
    this.what = what;
    this.remedy = remedy;
  }

  /** Counts memory that is about to be taken and kept. */
  public void spend(long bytes) {
    check(bytes);
    spent += bytes;
  }

  /** Refuses the file unless so much more would fit. */
  public void check(long bytes) {
    if (spent + bytes > limit) {
      throw file.refuse(
          what
              + " is past the limit of half the heap, "
              + (limit >> 20)
              + " MiB. Raise UNMIX_MEMORY or spark.executor.memory, or "
              + remedy);
    }
  }
}
