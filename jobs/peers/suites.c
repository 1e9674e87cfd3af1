/* Runs one integral with the METHOD that suites.py defines. That also adds the integrands and main. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

enum { CQUAD, CUHRE, VEGAS, DIVONNE };
enum { CAP = 1 << 22, INTERVALS = 2000, MAX_AXES = 32, MAX_CUHRE_AXES = 12 };

struct problem {
  double (*f)(const double *);
  const double *lower, *upper;
};

/* Debian ships Cuba inside R's cubature package, without its header. */
typedef int integrand(const int *, const double *, const int *, double *, void *);
void Cuhre(int axes, int components, integrand *f, void *data, int batch, double relative,
           double absolute, int flags, int fewest, int most, int key, const char *state, void *spin,
           int *regions, int *evaluations, int *failed, double *value, double *error, double *prob);
void Vegas(int axes, int components, integrand *f, void *data, int batch, double relative,
           double absolute, int flags, int seed, int fewest, int most, int first, int increase,
           int chunk, int grid, const char *state, void *spin, int *evaluations, int *failed,
           double *value, double *error, double *prob);
void Divonne(int axes, int components, integrand *f, void *data, int batch, double relative,
             double absolute, int flags, int seed, int fewest, int most, int key1, int key2, int key3,
             int passes, double border, double chi_squared, double deviation, int given, int stride,
             double *points, int extra, void *finder, const char *state, void *spin, int *regions,
             int *evaluations, int *failed, double *value, double *error, double *prob);

static double sign(double x) { return (x > 0) - (x < 0); }

static double on_line(double x, void *data) { return ((struct problem *)data)->f(&x); }

static int on_cube(const int *axes, const double *u, const int *components, double *value, void *data) {
  const struct problem *p = data;
  double x[MAX_AXES], volume = 1;
  for (int i = 0; i < *axes; i++) {
    x[i] = p->lower[i] + (p->upper[i] - p->lower[i]) * u[i];
    volume *= p->upper[i] - p->lower[i];
  }
  *value = volume * p->f(x);
  return 0;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

struct result {
  double value, error;
  int failed, evaluations;
};

/* Cuba's settings are the defaults of its manual. */
static struct result integrate(struct problem *p, int axes, double tolerance) {
  struct result r = {0, 0, 1, 0};
  double prob;
  int regions;
  if (METHOD == CQUAD) {
    static gsl_integration_cquad_workspace *work;
    work = work ? work : gsl_integration_cquad_workspace_alloc(INTERVALS);
    size_t count;
    gsl_set_error_handler_off();
    r.failed = gsl_integration_cquad(&(gsl_function){on_line, p}, *p->lower, *p->upper, 0, tolerance,
                                     work, &r.value, &r.error, &count);
    r.evaluations = count;
  } else if (METHOD == CUHRE) {
    Cuhre(axes, 1, on_cube, p, 1, tolerance, 0, 0, 0, CAP, 0, NULL, NULL, &regions, &r.evaluations,
          &r.failed, &r.value, &r.error, &prob);
  } else if (METHOD == VEGAS) {
    Vegas(axes, 1, on_cube, p, 1, tolerance, 0, 0, 0, 0, CAP, 1000, 500, 1000, 0, NULL, NULL,
          &r.evaluations, &r.failed, &r.value, &r.error, &prob);
  } else {
    Divonne(axes, 1, on_cube, p, 1, tolerance, 0, 0, 0, 0, CAP, 47, 1, 1, 5, 0, 10, 0.25, 0, axes,
            NULL, 0, NULL, NULL, NULL, &regions, &r.evaluations, &r.failed, &r.value, &r.error, &prob);
  }
  return r;
}

/* A short run is timed three times, and the least counts. */
static void run(const char *id, double (*f)(const double *), int axes, const double *lower,
                const double *upper, double tolerance) {
  if ((METHOD == CQUAD) != (axes == 1) || (METHOD != VEGAS && axes > MAX_CUHRE_AXES)) {
    return; /* The method is not made for these, and is not charged with them. */
  }
  struct result r;
  double least = INFINITY;
  for (int turn = 0; turn < 3 && (turn == 0 || least < 0.02); turn++) {
    double start = now();
    r = integrate(&(struct problem){f, lower, upper}, axes, tolerance);
    least = fmin(least, now() - start);
  }
  int converged = !r.failed && r.error <= tolerance * fabs(r.value);
  printf("%s %.0e %d %.17g %.17g %d %g\n", id, tolerance, converged, converged ? r.value : 0,
         converged ? r.error : 0, r.evaluations, least);
}
