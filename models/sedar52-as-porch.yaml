# Recasts the SEDAR 52 red snapper assessment in the structure of Porch (2004). It holds none of that model's data:
#
#   otolith fit SEDAR52_FOLDER --with sedar52-as-porch.yaml --out runs/sedar52-as-porch
#
# SEDAR52_FOLDER is the Stock Synthesis folder, or what `otolith import` made of it. area1 is the east.
name: SEDAR 52 with two stocks, three seasons and adult mixing
seasons: 3
distances: { area1: { area2: 300 } } # km
parameters:
  adultVelocity: { value: 50, min: 20, max: 300, scale: log, phase: 5 } # km a season

stocks:
  stock: null
  east:
    like: stock
    habitat: area1
    movement: &adultsDiffuse
      model: diffusion
      attraction: { area1: 1, area2: 1 }
      velocity: { byAge: { 0: 0, 3: { sameAs: adultVelocity } } }
  west: { like: stock, habitat: area2, movement: *adultsDiffuse }

# Each stock has its own curve, regime and deviations, and is spawned by the fish in its own habitat.
recruitment:
  all: null
  east: { like: all, split: null, spawningHabitat: area1, logR0: { value: 11, min: 9 } }
  west: { like: all, split: null, spawningHabitat: area2, logR0: { value: 11.5, min: 9 } }
