// The benchmark model of bench/simulated-model.ts, written for TMB. Only the living cohorts are held, whatever does
// not change with time is computed once, and a fleet meets only its own habitat.
#include <TMB.hpp>

template <class Type>
Type autoregression(const vector<Type> &deviations, Type sd, Type correlation) {
  Type squares = deviations(0) * deviations(0);
  for (int y = 1; y < deviations.size(); y++) {
    Type innovation = deviations(y) - correlation * deviations(y - 1);
    squares += innovation * innovation;
  }
  return squares / (2 * sd * sd) + Type(deviations.size()) * log(sd);
}

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_INTEGER(seasons);
  DATA_INTEGER(spawningSeason);
  DATA_MATRIX(naturalMortality);  // stock, age
  DATA_VECTOR(weight);
  DATA_VECTOR(fecundity);
  DATA_VECTOR(retention);
  DATA_SCALAR(releaseMortality);
  DATA_MATRIX(attraction);  // stock, habitat
  DATA_MATRIX(distance);
  DATA_IVECTOR(habitatOfFleet);
  DATA_SCALAR(catchability);
  DATA_VECTOR(sd);  // landings, index, effort, recruitment
  DATA_SCALAR(correlation);
  DATA_SCALAR(sampleSize);
  DATA_MATRIX(landings);    // fleet, year
  DATA_MATRIX(index);       // fleet, sampled year
  DATA_MATRIX(proportions); // fleet and sampled year, age
  PARAMETER_VECTOR(velocity);  // empty with one habitat
  PARAMETER_VECTOR(logR0);
  PARAMETER_VECTOR(alpha);
  PARAMETER_MATRIX(recruitmentDeviations);  // stock, year
  PARAMETER_MATRIX(effortDeviations);       // fleet, year
  PARAMETER_MATRIX(vulnerability);          // fleet, age

  const int X = attraction.rows(), H = attraction.cols(), A = weight.size();
  const int F = landings.rows(), Y = landings.cols(), firstSampled = Y - index.cols();
  const Type duration = Type(1) / seasons;

  std::vector<matrix<Type> > transfer(X, matrix<Type>::Ones(H, H));
  for (int x = 0; x < X && H > 1; x++)
    for (int k = 0; k < H; k++) {
      for (int h = 0; h < H; h++) transfer[x](k, h) = attraction(x, h) * exp(-distance(k, h) / velocity(0));
      transfer[x].row(k) /= Type(transfer[x].row(k).sum());
    }
  matrix<Type> nursery = attraction, kill(F, A), landed(F, A);
  for (int x = 0; x < X; x++) nursery.row(x) /= Type(attraction.row(x).sum());
  for (int f = 0; f < F; f++)
    for (int a = 0; a < A; a++) {
      kill(f, a) = vulnerability(f, a) * (retention(a) + (1 - retention(a)) * releaseMortality);
      landed(f, a) = vulnerability(f, a) * (retention(a) * weight(a));
    }

  // Follows one unfished cohort through its life. numbers[x] is (age, habitat), at the start of the first year.
  std::vector<matrix<Type> > numbers(X, matrix<Type>::Zero(A, H));
  vector<Type> R0 = exp(logR0), S0(X), spawn(X);
  for (int x = 0; x < X; x++) {
    matrix<Type> cohort = R0(x) * nursery.row(x);
    S0(x) = 0;
    for (int a = 0; a < A; a++) {
      S0(x) += fecundity(a) * cohort.sum();
      for (int s = 0; s < seasons; s++) {
        if (H > 1) cohort = cohort.lazyProduct(transfer[x]).eval();
        cohort *= exp(-naturalMortality(x, a) * duration);
        if ((spawningSeason + s) % seasons == seasons - 1) numbers[x].row(a) = cohort;
      }
    }
    spawn(x) = S0(x);
  }

  Type objective = 0;
  matrix<Type> indexResiduals(F, index.cols());
  for (int y = 0; y < Y; y++) {
    vector<Type> rate(F);
    matrix<Type> fishing = matrix<Type>::Zero(A, H), exposure = matrix<Type>::Zero(A, H);
    for (int f = 0; f < F; f++) {
      rate(f) = catchability * duration * exp(effortDeviations(f, y));
      for (int a = 0; a < A; a++) fishing(a, habitatOfFleet(f)) += rate(f) * kill(f, a);
    }
    for (int x = 0; x < X; x++) {
      // Every season of a year has the same mortality at age.
      matrix<Type> survival(A, H), meanAlive(A, H);
      for (int h = 0; h < H; h++)
        for (int a = 0; a < A; a++) {
          Type total = naturalMortality(x, a) * duration + fishing(a, h);
          survival(a, h) = exp(-total);
          meanAlive(a, h) = (1 - survival(a, h)) / total;
        }
      matrix<Type> &N = numbers[x];
      for (int s = 0; s < seasons; s++) {
        if (s == spawningSeason) {
          for (int a = A - 1; a > 0; a--) N.row(a) = N.row(a - 1);
          Type depletion = spawn(x) / S0(x);
          Type median = R0(x) * alpha(x) * depletion / (1 + (alpha(x) - 1) * depletion);
          N.row(0) = Type(median * exp(recruitmentDeviations(x, y))) * nursery.row(x);
        }
        if (H > 1) N = N.lazyProduct(transfer[x]).eval();
        if (s == spawningSeason) spawn(x) = (vector<Type>(N.rowwise().sum()) * fecundity).sum();
        exposure += N.cwiseProduct(meanAlive);
        N = N.cwiseProduct(survival);
      }
    }
    for (int f = 0; f < F; f++) {
      vector<Type> exposed = exposure.col(habitatOfFleet(f));
      Type residual = log(landings(f, y) / (rate(f) * (exposed * vector<Type>(landed.row(f))).sum())) / sd(0);
      objective += 0.5 * residual * residual + log(sd(0));
      if (y < firstSampled) continue;
      vector<Type> selected = exposed * vector<Type>(vulnerability.row(f));
      Type all = selected.sum();
      indexResiduals(f, y - firstSampled) = log(index(f, y - firstSampled) / all);
      for (int a = 0; a < A; a++) {
        Type observed = proportions(f * index.cols() + y - firstSampled, a);
        if (asDouble(observed) > 0) objective += sampleSize * observed * log(observed * all / selected(a));
      }
    }
  }

  for (int f = 0; f < F; f++) {
    vector<Type> residuals = indexResiduals.row(f);
    residuals -= residuals.mean();
    objective += (residuals * residuals).sum() / (2 * sd(1) * sd(1)) + Type(residuals.size()) * log(sd(1));
    objective += autoregression(vector<Type>(effortDeviations.row(f)), sd(2), correlation);
  }
  for (int x = 0; x < X; x++) objective += autoregression(vector<Type>(recruitmentDeviations.row(x)), sd(3), correlation);
  return objective;
}
