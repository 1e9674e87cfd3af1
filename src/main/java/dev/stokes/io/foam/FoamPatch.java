package dev.stokes.io.foam;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * An entry of a mesh's file {@code boundary}.
 *
 * @param otherRank for faces between ranks the rank on their other side, and otherwise −1
 * @param partner for a cyclic patch of any type the one that it meets. For faces between ranks, the
 *     cyclic patch that they are part of. Otherwise "".
 * @param rotates whether it is a cyclic patch that a rotation takes to its partner
 */
record FoamPatch(
    String name,
    String type,
    List<String> groups,
    int start,
    int size,
    int otherRank,
    String partner,
    boolean rotates) {
  /** The types whose two sides meet face to face, as those of cyclicAMI do not. */
  static final String FACE_TO_FACE = "cyclic(Slip)?";

  static List<FoamPatch> read(FoamFile file) throws IOException {
    List<FoamPatch> patches = new ArrayList<>();
    file.dictionaries()
        .forEach(
            (name, entries) -> {
              String type = entries.word("type").orElse("patch");
              boolean between = type.matches("processor(Cyclic)?");
              patches.add(
                  new FoamPatch(
                      name,
                      type,
                      Stream.concat(
                              entries.words("inGroups").stream()
                                  .filter(word -> !word.matches("[0-9]+|List<word>")),
                              Stream.of(type).filter("wall"::equals))
                          .distinct()
                          .toList(),
                      entries.count("startFace"),
                      entries.count("nFaces"),
                      between ? entries.count("neighbProcNo") : -1,
                      between
                          ? entries.word("referPatch").orElse("")
                          : type.startsWith("cyclic")
                              ? entries.word("neighbourPatch").orElse("")
                              : "",
                      type.matches(FACE_TO_FACE)
                          && Stream.of("transform", "transformType")
                              .anyMatch(key -> entries.words(key).contains("rotational"))));
            });
    return patches;
  }

  /** Whether it is one of the case's own patches. */
  boolean isPhysical() {
    return otherRank < 0;
  }
}
