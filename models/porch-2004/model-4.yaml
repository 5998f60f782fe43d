extends: model-1.yaml
name: 'Porch model 4: reproduction by length (simulated data)'
stocks:
  east: &byLength
    maturity: { length: { curve: logistic, midpoint: 13, width95: 5 } }
    fecundity: { age: null, length: { curve: power, coefficient: 2.09e-8, exponent: 5 } } # About 1 at age 30.
  west: *byLength
