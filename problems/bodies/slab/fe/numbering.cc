#include <socle/elements/plate/hct_basis.h>
#include <socle/problems/bodies/slab/fe/numbering.h>

namespace socle::slab {

std::vector<int> number_dofs(const TriangleMesh& mesh, int degree) {
  std::map<TriangleMesh::Ends, int> firsts;
  std::vector<int> dofs;
  int next = 0;
  const auto add = [&](const TriangleMesh::Ends& key, int count) {
    const auto [first, is_new] = firsts.emplace(key, next);
    if (is_new) next += count;
    for (int i = 0; i < count; ++i) dofs.push_back(first->second + i);
  };
  for (int cell = 0; cell < mesh.size(); ++cell) {
    for (const int vertex : mesh.cells[cell]) add({vertex, vertex}, 3);
    for (int side = 0; side < 3; ++side) add(mesh.ends(cell, side), plate::hct_dofs_per_edge(degree));
    add({-1, cell}, plate::hct_interior_dofs(degree));
  }
  return dofs;
}

}  // namespace socle::slab
