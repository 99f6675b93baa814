#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/tria.h>
#include <socle/elements/beam/beam_fe.h>
#include <socle/meshes/member_mesh.h>

#include <span>

namespace socle {
namespace {

void number_chains(std::span<const Chain> chains, const dealii::FiniteElement<1, 3>& fe, MemberMesh& mesh) {
  std::vector<dealii::Point<3>> vertices;
  std::vector<int> joint_of;
  std::vector<dealii::CellData<1>> cells;
  for (const Chain& chain : chains) {
    for (std::size_t i = 0; i < chain.points.size(); ++i) {
      const auto vertex = static_cast<unsigned>(vertices.size());
      if (i > 0) cells.emplace_back().vertices = {vertex - 1, vertex};
      vertices.emplace_back(chain.points[i].x(), chain.points[i].y(), chain.points[i].z());
      joint_of.push_back(i == 0 ? chain.joints[0] : -1);
    }
    joint_of.back() = chain.joints[1];
  }
  dealii::Triangulation<1, 3> triangulation;
  triangulation.create_triangulation(vertices, cells, {});
  dealii::DoFHandler<1, 3> handler(triangulation);
  handler.distribute_dofs(fe);

  std::vector<int> merged(handler.n_dofs(), -1);
  std::vector<dealii::types::global_dof_index> dofs(beam::n_dofs);
  for (const auto& cell : handler.active_cell_iterators()) {
    cell->get_dof_indices(dofs);
    auto& numbers = mesh.cells.emplace_back();
    for (int i = 0; i < beam::n_dofs; ++i) {
      const int component = static_cast<int>(fe.system_to_component_index(i).first);
      const int joint = component < 6 ? joint_of[cell->vertex_index(i / 6)] : -1;
      int& number = merged[dofs[i]];
      if (joint >= 0) number = 6 * joint + component;
      if (number < 0) {
        number = static_cast<int>(mesh.is_rotation.size());
        mesh.is_rotation.push_back(component >= 3);
      }
      numbers[i] = number;
    }
  }
}

}  // namespace

MemberMesh mesh_members(const std::vector<Chain>& chains, int joints) {
  MemberMesh mesh;
  for (int dof = 0; dof < 6 * joints; ++dof) mesh.is_rotation.push_back(dof % 6 >= 3);
  // deal.II's time to orient a triangulation grows with the square of its separate pieces.
  constexpr std::size_t batch = 64;
  const dealii::FESystem<1, 3> fe = beam::finite_element();
  for (std::size_t first = 0; first < chains.size(); first += batch)
    number_chains(std::span(chains).subspan(first, std::min(batch, chains.size() - first)), fe, mesh);
  return mesh;
}

}  // namespace socle
