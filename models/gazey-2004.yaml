# Benthic against reef limitation, after Gazey (2004).
# Run it with: otolith bycatch example:gazey-2004
#
# From his note: adult M, steepness, the 245 million recruits at most, reefs from age 2, and a Z of 1.7 at age 1.
# From Powers and Brooks (2004): M at ages 0 and 1, and a bycatch mortality of 2.12 in all.
# The rest of the 1999 assessment that he used is not in the note. Growth, fecundity and the directed fishery are
# illustrative, so the yields are not his. There are no data, and nothing is estimated.
formatVersion: 1
name: Gazey (2004)
units: { numbers: millions, weight: lb, length: in }

years: { first: 1995, last: 1997 }
ages: { first: 0, last: 30 }
lengths: { bins: { from: 0, to: 44, width: 1 } }

stocks:
  snapper:
    naturalMortality: { byAge: { 0: 0.5, 1: 0.3, 2: 0.1 } }
    growth: { curve: von-bertalanffy, asymptoticLength: 34, k: 0.2, t0: -0.3, spread: { young: 0.16, old: 0.08 } }
    weight: { coefficient: 0.00044, exponent: 3.06 }
    maturity: { age: { byAge: { 0: 0, 2: 0.2, 3: 0.6, 4: 1 } } }

recruitment:
  # R0 is 245 × (1 − 1/α) million, with α = 76 at this steepness.
  snapper: { curve: beverton-holt, steepness: 0.95, logR0: 5.488013 }

# The stock starts in equilibrium with this fishing, far below its spawning output at MSY.
initial: { fishing: first-year }

fleets:
  directed:
    fishing: { method: effort, effort: 0.25 }
    selectivity: { age: { byAge: { 0: 0, 2: 0.4, 3: 1 } } }
    sizeLimit: 15
    releaseMortality: 0.25
  shrimp:
    type: bycatch
    fishing: { method: effort, effort: 1.4 }
    selectivity: { age: { byAge: { 0: 0.5142857142857, 1: 1, 2: 0 } } }
