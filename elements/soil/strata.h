#pragma once

#include <limits>
#include <vector>

namespace socle::soil {

struct Elastic {
  double E = 0;
  double nu = 0;

  [[nodiscard]] double shear_modulus() const { return E / (2 + 2 * nu); }
};

struct Layer {
  Elastic elastic;
  double thickness = std::numeric_limits<double>::infinity();
};

/// Bonded layers from the top down. If the last has a finite thickness, it is bonded to rigid rock.
using Strata = std::vector<Layer>;

}  // namespace socle::soil
