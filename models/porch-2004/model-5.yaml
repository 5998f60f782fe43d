extends: model-1.yaml
name: 'Porch model 5: with seasonal length compositions (simulated data)'
data:
  lengthCompositions: ../../data/gulf-simulated/lengths.csv
