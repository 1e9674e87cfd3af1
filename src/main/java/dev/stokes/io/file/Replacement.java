package dev.stokes.io.file;

import dev.stokes.StokesException;
import dev.stokes.io.file.Location.Writing;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a file or folder in one step, even where a rename is a copy that may stop halfway. It
 * needs only that an empty file appear at once. Its work lies in a folder beside the target:
 *
 * <ol>
 *   <li>The new data is written as a draft. Readers see the target.
 *   <li>The mark {@code .whole} is made. This is the one step: now readers see the draft.
 *   <li>The target is deleted.
 *   <li>The mark {@code .moving} is made, and the draft is renamed to the target. Readers take each
 *       file from the draft while it is there, since its copy may be partial.
 *   <li>The mark {@code .whole} is deleted, and then the work folder.
 * </ol>
 *
 * <p>A write first finishes the steps of an earlier one that got past step 2, and clears any other.
 */
record Replacement(Location target) {
  private static final String WORK = ".stokes-unfinished";
  private static final String WHOLE = ".whole";
  private static final String MOVING = ".moving";

  /** Where a killed write of format version 1 may have left the only copy of the old data. */
  private static final String ASIDE = ".being-replaced";

  /** Where the target's data is now. Nothing is changed, so read access is enough. */
  Location current() throws IOException {
    if (target.path().isRoot()) {
      return target;
    }
    Optional<Location> whole = wholeDraft();
    if (whole.isPresent() && whole.get().exists()) {
      Location draft = whole.get();
      boolean split = draft.withSuffix(MOVING).exists() && draft.isDirectory() && target.exists();
      return split
          ? new Location(target.name(), target.system(), draft.path(), target.path())
          : draft;
    }
    Location aside = target.withSuffix(ASIDE);
    return !target.exists() && aside.exists() ? aside : target;
  }

  void write(Writing<Location> content) throws IOException {
    Optional<Location> earlier = wholeDraft();
    if (earlier.isPresent()) {
      putInPlace(earlier.get());
    }
    work().delete();
    Location draft = target.at(work().child("draft-" + UUID.randomUUID()).path());
    try {
      Optional<FileStatus> old =
          target.exists() && hasModes() ? Optional.of(status(target)) : Optional.empty();
      if (old.filter(file -> !file.getPermission().getOtherAction().implies(FsAction.READ))
          .isPresent()) {
        hideWork(old.get().getPermission());
      }
      content.to(draft);
      if (!draft.exists()) {
        throw new IOException("another process is writing it too");
      }
      if (old.isPresent() && old.get().isDirectory() == draft.isDirectory()) {
        inherit(old.get(), draft);
      }
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      discard(draft, e);
      throw e;
    }
    mark(draft, WHOLE);
    try {
      putInPlace(draft);
    } catch (IOException e) {
      throw new StokesException(
          "%s: the new data is stored, and Stokes reads it, but it is not yet in place for other programs; write it again to finish: %s"
              .formatted(target.name(), e.getMessage()),
          e);
    }
  }

  /** Hadoop cannot read the modes of local files that it serves under another scheme. */
  private boolean hasModes() {
    return !(target.system() instanceof RawLocalFileSystem) || target.local().isPresent();
  }

  private static FileStatus status(Location file) throws IOException {
    return file.system().getFileStatus(file.path());
  }

  /** Keeps from the draft those who may not read the old data. */
  private void hideWork(FsPermission old) throws IOException {
    FsAction group =
        old.getGroupAction().implies(FsAction.READ)
            ? old.getGroupAction().or(FsAction.EXECUTE)
            : FsAction.NONE;
    target.system().mkdirs(work().path(), new FsPermission(FsAction.ALL, group, FsAction.NONE));
  }

  /** Gives a draft the old data's mode, and its owner and group as far as this user may. */
  private static void inherit(FileStatus old, Location draft) throws IOException {
    FileStatus now = status(draft);
    FsPermission mode = old.getPermission();
    FsAction group = mode.getGroupAction();
    if (!Objects.equals(old.getGroup(), now.getGroup()) && !gives(draft, null, old.getGroup())) {
      group = group.and(mode.getOtherAction()); // Those rights were another group's.
    }
    // A folder that its owner may not write to could not be moved.
    FsAction user = old.isDirectory() ? FsAction.ALL : mode.getUserAction();
    FsPermission kept = new FsPermission(user, group, mode.getOtherAction());
    if (!kept.equals(now.getPermission())) {
      draft.system().setPermission(draft.path(), kept);
    }
    if (!Objects.equals(old.getOwner(), now.getOwner())) {
      gives(draft, old.getOwner(), null);
    }
  }

  /** Changes an owner or a group, and says whether this user may. */
  private static boolean gives(Location file, @Nullable String owner, @Nullable String group) {
    try {
      file.system().setOwner(file.path(), owner, group);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private Location work() {
    return target.withSuffix(WORK);
  }

  private Optional<Location> wholeDraft() throws IOException {
    try {
      if (work().isDirectory()) {
        for (String name : work().list().keySet()) {
          if (name.endsWith(WHOLE)) {
            String draft = name.substring(0, name.length() - WHOLE.length());
            return Optional.of(target.at(work().child(draft).path()));
          }
        }
      }
      return Optional.empty();
    } catch (FileNotFoundException | AccessDeniedException | AccessControlException e) {
      return Optional.empty(); // A reader may have rights to the target alone.
    }
  }

  /** Steps 3 to 5, from wherever an earlier try stopped. */
  private void putInPlace(Location draft) throws IOException {
    if (draft.exists()) {
      if (!draft.withSuffix(MOVING).exists()) {
        target.delete();
        mark(draft, MOVING);
      }
      if (draft.isDirectory() && target.exists()) {
        for (String name : draft.list().keySet()) {
          move(draft.child(name), target.child(name));
        }
      } else {
        move(draft, target);
      }
    }
    target.withSuffix(ASIDE).delete();
    draft.withSuffix(WHOLE).delete();
    work().delete();
  }

  private static void mark(Location draft, String mark) throws IOException {
    draft.withSuffix(mark).createText(out -> {});
  }

  private static void move(Location from, Location to) throws IOException {
    to.delete();
    if (!from.system().rename(from.path(), to.path())) {
      throw new IOException("could not rename " + from.path() + " to " + to.path());
    }
  }

  /** Leaves the work folder if another writer has put something in it. */
  private void discard(Location draft, Exception failure) {
    try {
      draft.delete();
      target.system().delete(work().path(), false);
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
  }
}
