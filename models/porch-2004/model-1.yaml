# Gulf of Mexico red snapper in the structure of Porch (2004), fitted to SIMULATED data.
# The life history and scale follow the paper. Its data are not available, so this does not reproduce its results.
formatVersion: 1
name: 'Porch model 1: no mixing (simulated data)'
units: { numbers: thousands, weight: lb, length: in, spawn: thousands of fully productive spawners }

years: { first: 1872, last: 2003 }
seasons: 3
ages: { first: 1, last: 30, plusGroup: false, birthday: spawning }
lengths: { bins: { from: 4, to: 40, width: 1 } }
habitats: [east, west]

# Fish spawn from May to August, and recruit a year later, at age 1.
spawning: { seasonShares: [0, 1, 0], recruitDelay: 3 }

parameters:
  juvenileM: 0.6

stocks:
  east:
    habitat: east
    naturalMortality: &naturalMortality { byAge: { 1: { sameAs: juvenileM }, 2: 0.1 } }
    growth:
      &growth { curve: von-bertalanffy, asymptoticLength: 34, k: 0.2, t0: -0.3, spread: { young: 0.16, old: 0.08 } }
    weight: &weight { coefficient: 0.00044, exponent: 3.06 }
    # Includes maturity, and is 1 at age 30.
    fecundity: &fecundity
      age:
        byAge: { 1: 0, 2: 0.005, 3: 0.03, 4: 0.08, 6: 0.27, 8: 0.5, 10: 0.68, 14: 0.88, 20: 0.98, 30: 1 }
        interpolate: whole-age
  west:
    habitat: west
    naturalMortality: *naturalMortality
    growth: *growth
    weight: *weight
    fecundity: *fecundity

# Fish spawn where they are, wherever they were born (eq. 13).
recruitment:
  east:
    curve: beverton-holt
    spawningHabitat: east
    logR0: { value: 8, min: 4, max: 12 }
    alpha:
      &alpha {
        value: 14.3,
        min: 1.1,
        max: 151,
        phase: 2,
        prior: { distribution: lognormal, shift: 1, median: 13.3, logSd: 1.1314 },
      }
    deviations: &deviations { sd: 0.4, correlation: 0.5, from: 1960, phase: 2 }
  west:
    curve: beverton-holt
    spawningHabitat: west
    logR0: { value: 9, min: 4, max: 12 }
    alpha: *alpha
    deviations: *deviations

# The variance that the indices have beyond their sampling error (eq. 27).
processVariance: { value: 0.1, min: 0, max: 2, phase: 3 }

# Each fleet's F is catchability × effort. The deviations are wide, so effort is nearly free in each year.
fleets:
  handline_east:
    habitats: [east]
    fishing:
      &handline { method: effort, catchability: 0.02, effort: { value: 1, deviations: { sd: 1, correlation: 0.9 } } }
    selectivity: &handlineSelectivity
      age:
        byAge:
          {
            1: 0.02,
            2: &free { value: 0.5, min: 0.001, max: 5, scale: log, phase: 2 },
            3: *free,
            5: 1,
            9: *free,
            15: *free,
          }
        interpolate: whole-age
    sizeLimit:
      &commercialLimit {
        value: 0,
        blocks: [{ from: 1985, to: 1993, value: 13 }, { from: 1994, to: 1994, value: 14 }, { from: 1995, value: 15 }],
      }
    releaseMortality: 0.7
    observations: &landingsPerEffort { index: { measure: weight, quantity: landings, processVarianceWeight: 1 } }
  handline_west:
    habitats: [west]
    fishing: *handline
    selectivity: *handlineSelectivity
    sizeLimit: *commercialLimit
    releaseMortality: 0.8
    observations: *landingsPerEffort

  longline_east:
    habitats: [east]
    fishing:
      &longline {
        method: effort,
        from: 1979,
        catchability: 0.05,
        effort: { value: 1, deviations: { from: 1979, sd: 1, correlation: 0.9 } },
      }
    selectivity: &longlineSelectivity
      age:
        {
          curve: logistic,
          midpoint: { value: 5, min: 1, max: 20, phase: 2 },
          width95: { value: 4, min: 0.5, max: 20, phase: 2 },
        }
    sizeLimit: *commercialLimit
    releaseMortality: 0.7
  longline_west:
    habitats: [west]
    fishing: *longline
    selectivity: *longlineSelectivity
    sizeLimit: *commercialLimit
    releaseMortality: 0.8

  recreational_east:
    habitats: [east]
    fishing:
      &recreational {
        method: effort,
        from: 1946,
        catchability: 0.05,
        effort: { value: 1, deviations: { from: 1946, sd: 1, correlation: 0.9 } },
      }
    selectivity: &recreationalSelectivity
      age:
        byAge: { 1: *free, 2: 1, 3: *free, 5: *free, 10: *free }
        interpolate: whole-age
    sizeLimit: &recreationalLimit
      value: 0
      blocks:
        - { from: 1985, to: 1993, value: 13 }
        - { from: 1994, to: 1994, value: 14 }
        - { from: 1995, to: 1999, value: 15 }
        - { from: 2000, value: 16 }
    releaseMortality: 0.15
    observations: &catchPerEffort { index: { measure: numbers, processVarianceWeight: 1 } }
  recreational_west:
    habitats: [west]
    fishing: *recreational
    selectivity: *recreationalSelectivity
    sizeLimit: *recreationalLimit
    releaseMortality: 0.4
    observations: *catchPerEffort

  # Fish that are caught and released while the fishery is closed.
  closed_season_east:
    type: bycatch
    habitats: [east]
    fishing:
      &closedSeason {
        method: effort,
        from: 1991,
        catchability: 0.05,
        effort: { value: 1, deviations: { from: 1991, sd: 1, correlation: 0.9 } },
      }
    selectivity: &closedSeasonSelectivity
      age:
        byAge: { 1: 0.02, 2: *free, 5: 1, 12: *free }
        interpolate: whole-age
    releaseMortality: 0.7
  closed_season_west:
    type: bycatch
    habitats: [west]
    fishing: *closedSeason
    selectivity: *closedSeasonSelectivity
    releaseMortality: 0.8

  shrimp_east:
    type: bycatch
    habitats: [east]
    fishing: &shrimp
      method: effort
      from: 1950
      catchability: { value: 0.3, min: 0.001, max: 10 }
      effort: { value: 1, deviations: { from: 1950, sd: 1, correlation: 0.9 } }
    selectivity: &shrimpSelectivity { age: { byAge: { 1: 1, 2: *free, 3: 0 } } }
  shrimp_west:
    type: bycatch
    habitats: [west]
    fishing: *shrimp
    selectivity: *shrimpSelectivity

  larval_east:
    { type: survey, habitats: [east], observations: &ofSpawn { index: { measure: spawn, processVarianceWeight: 1 } } }
  larval_west: { type: survey, habitats: [west], observations: *ofSpawn }
  trawl_east:
    {
      type: survey,
      habitats: [east],
      selectivity: &ageOne { age: { curve: constant, to: 1 } },
      observations: *catchPerEffort,
    }
  trawl_west: { type: survey, habitats: [west], selectivity: *ageOne, observations: *catchPerEffort }
  video_east:
    {
      type: survey,
      habitats: [east],
      selectivity: &onReefs { age: { curve: constant, from: 2 } },
      observations: *catchPerEffort,
    }
  video_west: { type: survey, habitats: [west], selectivity: *onReefs, observations: *catchPerEffort }

data:
  catches: ../../data/gulf-simulated/catches.csv
  effort: ../../data/gulf-simulated/shrimp-effort.csv
  indices: ../../data/gulf-simulated/indices.csv
  ageCompositions: [../../data/gulf-simulated/ages.csv, ../../data/gulf-simulated/shrimp-ages.csv]

# Porch's three MSYs. The model's own holds the shrimp bycatch and the closed season discards at their recent effort.
referencePoints:
  spr: [0.15, 0.1, 0.05]
  alternatives:
    pre-shrimp:
      fleets: { shrimp_east: { role: removed }, shrimp_west: { role: removed } }
    all-linked:
      fleets:
        closed_season_east: { role: scaled }
        closed_season_west: { role: scaled }
        shrimp_east: { role: scaled }
        shrimp_west: { role: scaled }

# The scenarios of Porch's figures 9 to 12. Each fishes at current F in 2004.
projections:
  to: 2032
  rebuilding: { from: 2005 }
  scenarios:
    9a-quota: { from: 2005, quota: 9120 }
    9b-current-f: { f: current }
    9c-current-f-no-shrimping:
      f: current
      changes: &noShrimping [{ from: 2005, fleets: [shrimp_east, shrimp_west], multiplier: 0 }]
    9d-no-landings: { from: 2005, f: closed }
    9e-no-fishing: { from: 2005, f: none }

    10a-fmsy: { from: 2005, f: msy }
    # This is also figure 11a.
    10b-fmsy-less-shrimping:
      from: 2005
      f: msy
      changes: &lessShrimping [{ from: 2008, fleets: [shrimp_east, shrimp_west], multiplier: 0.6 }]
    10c-fmsy-no-shrimping: { from: 2005, f: msy, changes: *noShrimping }

    11b-fmsy-pre-shrimp: { from: 2005, f: msy, under: pre-shrimp, changes: *lessShrimping }
    # Porch's yield in this figure is the landings plus the dead discards.
    11c-fmsy-all-linked: { from: 2005, f: msy, under: all-linked }

    12-spr15: { from: 2005, f: { spr: 0.15 } }
    12-spr10: { from: 2005, f: { spr: 0.1 } }
    12-spr5: { from: 2005, f: { spr: 0.05 } }
