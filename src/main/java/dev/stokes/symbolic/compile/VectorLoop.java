package dev.stokes.symbolic.compile;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;

/**
 * One generated loop over a block of points, with the columns and the numbers that it works on.
 *
 * <p>HotSpot takes about a second to compile a thousand vector operations, and until then runs them
 * a hundred times more slowly. So loops that differ only in their columns and numbers share one
 * class, in all integrands. Each is called through a method handle, which HotSpot does not inline:
 * inside a caller it could pass the budget for inlining, and then every vector is boxed.
 *
 * @param code the static method {@code run} of the class
 * @param places the numbers of the inputs and columns that it uses
 * @param numbers its constants
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record VectorLoop(MethodHandle code, int[] places, double[] numbers) {
  static final String MODULE = "jdk.incubator.vector";

  private static final int MAX_CACHED_CLASSES = 256;

  private static final String HEAD =
      """
      static final VectorSpecies D = DoubleVector.SPECIES_PREFERRED;
      static final VectorSpecies L = LongVector.SPECIES_PREFERRED;
      static final int N = D.length();
      public static void run(int n, int[] at, double[] k, long[] bases, long[][] offsets,
          double[] lower, double[] width, double[][] c, double[] sums) {
      """;

  /** By source, least recently used first. */
  private static final Map<String, MethodHandle> COMPILED = new LinkedHashMap<>(16, 0.75f, true);

  /** The loop with these statements, which use the parameters of {@link #HEAD}. */
  static VectorLoop of(String statements, int[] places, double[] numbers) {
    synchronized (COMPILED) {
      MethodHandle code = COMPILED.computeIfAbsent(statements, VectorLoop::compile);
      if (COMPILED.size() > MAX_CACHED_CLASSES) {
        COMPILED.remove(COMPILED.keySet().iterator().next());
      }
      return new VectorLoop(code, places, numbers);
    }
  }

  private static MethodHandle compile(String statements) {
    ClassBodyEvaluator compiler = new ClassBodyEvaluator();
    compiler.setParentClassLoader(VectorLoop.class.getClassLoader());
    compiler.setDefaultImports(MODULE + ".*");
    compiler.setTargetVersion(8); // Below it, Janino cannot call an interface's own methods.
    try {
      compiler.cook(HEAD + statements + "}");
      return MethodHandles.lookup()
          .unreflect(
              Stream.of(compiler.getClazz().getMethods())
                  .filter(method -> method.getName().equals("run"))
                  .findAny()
                  .orElseThrow());
    } catch (CompileException | IllegalAccessException e) {
      throw new IllegalStateException("could not compile an integrand", e);
    }
  }

  /** Runs on the first n points; see {@link FusedLoop#run}. */
  void run(
      int n,
      long[] bases,
      long[][] offsets,
      double[] lower,
      double[] width,
      double[][] columns,
      double[] sums) {
    try {
      code.invokeExact(n, places, numbers, bases, offsets, lower, width, columns, sums);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("a generated loop throws no checked exception", e);
    }
  }
}
