# What discards cost in Pacific halibut, by Martell (2012).
# Run it with: otolith discards example:martell-2012
formatVersion: 1
name: Martell (2012)
description: >-
  What undersized discards cost the Pacific halibut fishery. The paper leaves out its parameters:
  these are from the author's iSCAM repository as of May 2012.

units: { numbers: millions, weight: lb, length: cm }
ages: { first: 1, last: 30 }

sexes:
  female: { naturalMortality: 0.15, asymptoticLength: 148.0627, k: 0.09154536 }
  male: { naturalMortality: 0.18, asymptoticLength: 105.7311, k: 0.1275141 }
growthGroups: { count: 11, range: 0.197, deviates: 3 }
lengthCv: 0.1
weight: { coefficient: 9.321e-6, exponent: 3.16 }
maturity: { midpoint: 10.91, spread: 1.406 }

# The paper derives Beverton-Holt, but its results come from Ricker.
recruitment: { curve: ricker, steepness: 0.75, unfishedSpawn: 100 }

fishery:
  selectivity: { midpoint: 97.132, slope: 0.1667 }
  f: 0.215
  sizeLimit: 81.28 # 32 inches
  releaseMortality: 0.16

grid:
  f: { from: 0.02, to: 0.4, step: 0.02 }
  sizeLimits: { from: 50, to: 110, step: 2.5 }

cases:
  Ricker: {}
  Ricker, 80% length: { lengthTimes: 0.8 }
  Beverton-Holt: { curve: beverton-holt }
  Beverton-Holt, 80% length: { curve: beverton-holt, lengthTimes: 0.8 }
