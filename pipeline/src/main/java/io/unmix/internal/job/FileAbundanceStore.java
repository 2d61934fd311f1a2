package io.unmix.internal.job;

import io.unmix.internal.method.nmf.AbundanceStore;
import io.unmix.internal.storage.Location;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.UUID;

/** Keeps abundances in files that all executors see, so that losing one of them loses nothing. */
record FileAbundanceStore(Location directory) implements AbundanceStore {
  @Override
  public String put(List<double[][]> blocks) {
    String key = UUID.randomUUID().toString();
    try (DataOutputStream out = new DataOutputStream(directory.child(key).create())) {
      out.writeInt(blocks.size());
      for (double[][] block : blocks) {
        out.writeInt(block.length);
        out.writeInt(block[0].length);
        ByteBuffer bytes =
            ByteBuffer.allocate(block.length * block[0].length * Double.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(block).forEach(bytes.asDoubleBuffer()::put);
        out.write(bytes.array());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return key;
  }

  @Override
  public List<double[][]> get(String key) {
    List<double[][]> blocks = new ArrayList<>();
    try (DataInputStream in = directory.child(key).open()) {
      for (int left = in.readInt(); left > 0; left--) {
        double[][] block = new double[in.readInt()][in.readInt()];
        byte[] bytes = new byte[block.length * block[0].length * Double.BYTES];
        in.readFully(bytes);
        Arrays.stream(block)
            .forEach(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer()::get);
        blocks.add(block);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return blocks;
  }

  @Override
  public void keepOnly(Collection<String> keys) {
    try {
      for (String name : directory.list()) {
        if (!keys.contains(name)) {
          directory.child(name).delete();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
