# Bycatch before, during and after compensation, by Powers and Brooks (2004).
# Run it with: otolith juveniles example:powers-brooks-2004
formatVersion: 1
name: Powers and Brooks (2004)
description: >-
  Bycatch before, during and after Beverton-Holt compensation, with the same coefficient in each.
  Each case's maximum excess recruitment over that of its "after" case is the ratio in the paper's tables 1 and 2.

# Neither this nor the size of the coefficient changes those ratios.
eggsPerRecruit: 1e6

# M is 0.5, 0.3 and 0.1 at ages 0, 1 and 2. Bycatch sums to 2.12, and only that sum matters before or after compensation.
stages:
  - { name: first quarter, duration: 0.25, naturalMortality: 0.5 }
  - { name: rest of age 0, duration: 0.75, naturalMortality: 0.5 }
  - { name: age 1, duration: 1, naturalMortality: 0.3, fishingMortality: 2.12 }
  - { name: early age 2, duration: 0.25, naturalMortality: 0.1 }

# after:      compensation in the first quarter.
# before:     compensation early in age 2 (table 1).
# during:     one stage of two years, with the mean M and the mean F of ages 0 and 1.
# as printed: table 2 takes the summed bycatch as a yearly rate, and yet keeps the same survival.
#             That is a stage of (M0 + M1 + F) / ((M0 + M1) / 2 + F) years.
cases:
  # M 0.5, 0.3 and 0.1; bycatch 2.12
  base, after:
    bevertonHolt: [1, 0, 0, 0]
  base, before:
    bevertonHolt: [0, 0, 0, 1]
    relativeTo: base, after
  base, during:
    stages:
      - { duration: 2, naturalMortality: 0.4, fishingMortality: 1.06, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: base, after
  base, as printed:
    stages:
      - { duration: 1.158730159, naturalMortality: 0.4, fishingMortality: 2.12, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: base, after

  # M 0.5, 0.3 and 0.1; bycatch 0
  no bycatch, after:
    fishingMortality: [0, 0, 0, 0]
    bevertonHolt: [1, 0, 0, 0]
  no bycatch, before:
    fishingMortality: [0, 0, 0, 0]
    bevertonHolt: [0, 0, 0, 1]
    relativeTo: no bycatch, after
  no bycatch, during:
    stages:
      - { duration: 2, naturalMortality: 0.4, fishingMortality: 0, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: no bycatch, after
  no bycatch, as printed:
    stages:
      - { duration: 2, naturalMortality: 0.4, fishingMortality: 0, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: no bycatch, after

  # M 1, 0.3 and 0.1; bycatch 2.12
  high M0, after:
    naturalMortality: [1, 1, 0.3, 0.1]
    bevertonHolt: [1, 0, 0, 0]
  high M0, before:
    naturalMortality: [1, 1, 0.3, 0.1]
    bevertonHolt: [0, 0, 0, 1]
    relativeTo: high M0, after
  high M0, during:
    stages:
      - { duration: 2, naturalMortality: 0.65, fishingMortality: 1.06, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: high M0, after
  high M0, as printed:
    stages:
      - { duration: 1.23465704, naturalMortality: 0.65, fishingMortality: 2.12, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: high M0, after

  # M 0.5, 0.6 and 0.1; bycatch 2.12
  high M1, after:
    naturalMortality: [0.5, 0.5, 0.6, 0.1]
    bevertonHolt: [1, 0, 0, 0]
  high M1, before:
    naturalMortality: [0.5, 0.5, 0.6, 0.1]
    bevertonHolt: [0, 0, 0, 1]
    relativeTo: high M1, after
  high M1, during:
    stages:
      - { duration: 2, naturalMortality: 0.55, fishingMortality: 1.06, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: high M1, after
  high M1, as printed:
    stages:
      - { duration: 1.205992509, naturalMortality: 0.55, fishingMortality: 2.12, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: high M1, after

  # M 0.5, 0.3 and 0.2; bycatch 2.12
  high M2, after:
    naturalMortality: [0.5, 0.5, 0.3, 0.2]
    bevertonHolt: [1, 0, 0, 0]
  high M2, before:
    naturalMortality: [0.5, 0.5, 0.3, 0.2]
    bevertonHolt: [0, 0, 0, 1]
    relativeTo: high M2, after

  # M 0.05, 0.05 and 0.05; bycatch 0
  low M, after:
    naturalMortality: [0.05, 0.05, 0.05, 0.05]
    fishingMortality: [0, 0, 0, 0]
    bevertonHolt: [1, 0, 0, 0]
  low M, before:
    naturalMortality: [0.05, 0.05, 0.05, 0.05]
    fishingMortality: [0, 0, 0, 0]
    bevertonHolt: [0, 0, 0, 1]
    relativeTo: low M, after

  # M 1, 0.6 and 0.1; bycatch 4.24
  double, after:
    naturalMortality: [1, 1, 0.6, 0.1]
    fishingMortality: [0, 0, 4.24, 0]
    bevertonHolt: [1, 0, 0, 0]
  double, during:
    stages:
      - { duration: 2, naturalMortality: 0.8, fishingMortality: 2.12, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: double, after
  double, as printed:
    stages:
      - { duration: 1.158730159, naturalMortality: 0.8, fishingMortality: 4.24, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: double, after

  # M 3, 2.5 and 0.1; bycatch 3
  very high M, after:
    naturalMortality: [3, 3, 2.5, 0.1]
    fishingMortality: [0, 0, 3, 0]
    bevertonHolt: [1, 0, 0, 0]
  very high M, during:
    stages:
      - { duration: 2, naturalMortality: 2.75, fishingMortality: 1.5, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: very high M, after
  very high M, as printed:
    stages:
      - { duration: 1.47826087, naturalMortality: 2.75, fishingMortality: 3, bevertonHolt: 1 }
      - { duration: 0.25, naturalMortality: 0.1 }
    relativeTo: very high M, after
