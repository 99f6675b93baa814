#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/spreading.h>

#include <algorithm>
#include <cmath>

namespace socle::soil {

double spreading_length(const Strata& strata, double rigidity, double guess) {
  double length = guess;
  for (int i = 0; i < 12; ++i) {
    const double flexibility = transformed_flexibility(strata, {{}}, 1 / length)(0, 0);
    length = std::sqrt(length * std::cbrt(rigidity * std::max(flexibility, 0.0)));
  }
  return length;
}

}  // namespace socle::soil
