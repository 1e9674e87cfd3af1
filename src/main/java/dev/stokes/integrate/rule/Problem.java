package dev.stokes.integrate.rule;

import dev.stokes.domain.Alignment;
import dev.stokes.domain.Piece;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An integral to compute, with the key to its random numbers and the place to work. Not
 * thread-safe.
 */
public final class Problem {
  public final String name;
  public final long key;
  public final Workers workers;
  private final Function<Boolean, List<Piece>> pieces;
  private final Map<Boolean, List<Integrand>> integrands = new HashMap<>();

  private @Nullable Problem aligned;

  /**
   * Describes an integral.
   *
   * @param name the domain's name, for messages
   * @param pieces gives the pieces, with smooth parameters or with even ones
   */
  public Problem(String name, Function<Boolean, List<Piece>> pieces, long key, Workers workers) {
    this.name = name;
    this.pieces = pieces;
    this.key = key;
    this.workers = workers;
  }

  /** The integrands, with parameters that are smooth, or else that spread points evenly. */
  public List<Integrand> integrands(boolean smooth) {
    return integrands.computeIfAbsent(
        smooth, wanted -> Integrand.of(pieces.apply(wanted), workers));
  }

  /** The integrands in whichever parameters have been prepared. */
  public List<Integrand> anyIntegrands() {
    return integrands(integrands.containsKey(true));
  }

  /**
   * The same integral, with singular lines and corners turned into faces where that can be done.
   */
  public Problem aligned() {
    if (aligned == null) {
      List<Piece> given = integrands(true).stream().map(Integrand::piece).toList();
      List<Piece> cut = Alignment.of(given);
      aligned = cut.equals(given) ? this : new Problem(name, smooth -> cut, key, workers);
    }
    return aligned;
  }

  public static List<Outcome.Share> shares(List<Integrand> integrands, List<Amount> amounts) {
    List<Outcome.Share> shares = new ArrayList<>();
    for (int i = 0; i < integrands.size(); i++) {
      Piece piece = integrands.get(i).piece();
      Amount amount = amounts.get(i);
      if (piece.continues() && i > 0) {
        amount = Amount.sum(List.of(shares.remove(shares.size() - 1).amount(), amount));
      }
      shares.add(new Outcome.Share(piece.name(), amount));
    }
    return shares;
  }

  /** Whether every value was 0 in a user's code, which no enclosure can vouch for. */
  public static boolean isBlind(List<Integrand> integrands, Amount total) {
    return total.magnitude() == 0 && integrands.stream().anyMatch(one -> one.formula().isOpaque());
  }
}
