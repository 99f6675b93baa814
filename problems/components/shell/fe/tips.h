#pragma once

#include <socle/problems/components/shell/fe/space.h>
#include <socle/problems/components/shell/landmarks.h>

#include <vector>

namespace socle::shell {

/// The singular modes of corners, added to the cells that touch them.
///
/// Grading alone leaves an error of size^(2 exponent), and the exponent of a hinged corner tends to 0 as the corner
/// flattens: at 170 degrees no mesh is fine enough. So each mode, less its interpolant, becomes one more shape function
/// on those cells. They are so small that it matters only in the bending energy.
class Tips {
 public:
  /// Collective.
  Tips(const Plan& plan, const std::vector<Landmark>& landmarks, const Space& space, System& system);

  /// This rank's share.
  void add_stiffness(MatrixEntries& matrix) const;

 private:
  /// Those of one corner are orthogonal in energy.
  struct Shape {
    int unknown;
    double stiffness;     ///< on the rank that has the first cell, and 0 on the others
    LinearForm coupling;  ///< on the rank that has integrated it
  };
  std::vector<Shape> shapes_;
};

}  // namespace socle::shell
