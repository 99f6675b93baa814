#pragma once

#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>

namespace socle::beam {

/// The dofs of a beam on a `Triangulation<1, 3>`. On each cell they come in the order of `beam::Dofs`: three
/// displacements and three rotations at each vertex, then the twist.
[[nodiscard]] inline dealii::FESystem<1, 3> finite_element() {
  return {dealii::FE_Q<1, 3>(1), 6, dealii::FE_DGQ<1, 3>(0), 1};
}

}  // namespace socle::beam
