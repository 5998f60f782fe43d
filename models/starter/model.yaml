# A small model to start from: one stock, two fishing fleets and a survey. Its data are simulated.
#
# A parameter given as a bare value is fixed. One with a phase, a bound or a prior is estimated from that value.
# Every key is in docs/model-file.md. "otolith check" finds what is wrong with an edit.

formatVersion: 1
name: Starter snapper (simulated data)

# Thousands of fish that are weighed in kg: so catch and biomass are in tonnes.
units: { numbers: thousands, weight: kg, length: cm }

# The stock is unfished at the start of the first year.
years: { first: 1991, last: 2025 }

# Fish recruit at the first age, and the last holds all older fish.
ages: { first: 1, last: 12 }

stocks:
  snapper:
    naturalMortality: 0.2
    # One value for each age. A growth curve and a length-weight relation can stand in its place.
    weight: [0.15, 0.5, 1.0, 1.6, 2.25, 2.9, 3.5, 4.05, 4.55, 4.95, 5.3, 5.9]
    maturity:
      age: { curve: logistic, midpoint: 3, slope: 2 }

recruitment:
  snapper:
    curve: beverton-holt
    # The logarithm of unfished recruits.
    logR0: { value: 8.5, min: 4, max: 14 }
    steepness: 0.8
    # Each year's recruits depart from the curve by a lognormal deviation.
    deviations: { sd: 0.4, biasCorrection: full, phase: 2 }

# A fishing fleet has an F for each year, which is estimated from its catches.
fleets:
  commercial:
    selectivity:
      age:
        curve: logistic
        midpoint: { value: 3, min: 1, max: 8, phase: 2 }
        slope: { value: 1.5, min: 0.2, max: 10, phase: 3 }
  recreational:
    selectivity:
      age:
        curve: logistic
        midpoint: { value: 3, min: 1, max: 8, phase: 2 }
        slope: { value: 1.5, min: 0.2, max: 10, phase: 3 }
  video:
    # A survey counts fish and kills none.
    type: survey
    selectivity:
      age: { curve: logistic, midpoint: 2, slope: 2 }

# Each table is a CSV file, whose path counts from this file's folder. Their columns are in docs/files.md.
data:
  catches: catches.csv
  indices: indices.csv
  ageCompositions: ages.csv

referencePoints:
  spr: 0.3
  # The MSST, below which the stock is overfished, is half of the SSB at 30% SPR. The MFMT is the F at 30% SPR.
  status: { reference: spr, minimumStockSize: 0.5 }

projections:
  to: 2035
  scenarios:
    target: { f: spr }
    current: { f: current }
