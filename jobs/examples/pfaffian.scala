// The Pfaffian of a dense antisymmetric matrix A as a wedge power, checked against det(A).
//   jobs/stokes shell --file jobs/examples/pfaffian.scala < /dev/null
// With n = 2m and w = sum of A(i,j) dxi /\ dxj over i < j, the m-th power of w is m! Pf(A) times
// the volume form. At n = 24 the sixth power has 2.7 million terms. PFAFFIAN_SIZE sets an even n.

val n: Int = sys.env.getOrElse("PFAFFIAN_SIZE", "24").toInt
val random: scala.util.Random = new scala.util.Random(1)
val draws: Array[Array[Double]] = Array.fill(n, n)(random.nextGaussian())
val matrix: Array[Array[Double]] = Array.tabulate(n, n)((i, j) => draws(i)(j) - draws(j)(i))

val omega: KForm = KTensor.from(matrix).toForm().distribute(spark)
val factorial: Double = (1 to n / 2).map(_.toDouble).product
val pfaffian: Double = omega.power(n / 2).coefficient(1 to n: _*) / factorial

// The volume form on the columns of a matrix is its determinant, found by LU.
val determinant: Double = KForm.volume(n).evaluate(matrix)

println(s"n = $n, Pf(A) = $pfaffian, det(A) = $determinant")
println(s"Pf(A)^2 = det(A): ${math.abs(pfaffian * pfaffian / determinant - 1) < 1e-9}")
