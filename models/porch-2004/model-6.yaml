extends: model-1.yaml
name: 'Porch model 6: adults mix between east and west (simulated data)'
distances: { east: { west: 300 } } # km
parameters:
  adultVelocity: { value: 100, min: 20, max: 1000, scale: log } # km a season
stocks:
  east: &diffusing
    movement:
      {
        model: diffusion,
        attraction: { east: 1, west: 1 },
        velocity: { byAge: { 1: 0, 3: { sameAs: adultVelocity } } },
      }
  west: *diffusing
data:
  ageCompositions:
    [
      ../../data/gulf-simulated/ages.csv,
      ../../data/gulf-simulated/shrimp-ages.csv,
      ../../data/gulf-simulated/ages-by-stock.csv,
    ]
