#pragma once

#include <socle/problems/analyses/analysis.h>

namespace socle {

/// The lowest solutions of  (K + K_G - omega^2 M) x = 0,  where K_G is the geometric stiffness of the preload.
struct Vibration {
  Outcome outcome;  ///< its pictures are the modes, with  x' M x = 1
  /// x' M r for each mode (the rows) and each unit translation r. Its square is the effective mass.
  Matrix participations;
  /// Whether a further mode has the frequency of the last, to within the tolerance. It is found only for a spectrum.
  bool splits_a_frequency = false;
};

[[nodiscard]] Vibration analyse_vibration(Equations& equations, const model::Analysis& analysis, const Contact& guess);

/// The complete quadratic combination of the modes' peak responses. Throws NoAnswer for a period outside the table.
[[nodiscard]] Outcome analyse_spectrum(const Structure& structure, const model::Analysis& analysis,
                                       const Vibration& vibration);

}  // namespace socle
