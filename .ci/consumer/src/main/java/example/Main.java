package example;

import java.io.IOException;

import dev.stokes.algebra.KForm;
import dev.stokes.domain.Box;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Integrator;
import dev.stokes.language.Expressions;
import org.apache.spark.sql.SparkSession;

/** The main job, through the public API. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = SparkSession.builder().master("local[2]").getOrCreate()) {
      FormField phi =
          Expressions.field("x1 - x2^2 + x3^3 - x4^4 + x5^5 - x6^6 + x7^7 - x8^8 + x9^9")
              .wedge(KForm.general(9, 8));
      System.out.println(Integrator.on(spark).verify(phi, Box.cube(9, 1)));
    }
  }
}
