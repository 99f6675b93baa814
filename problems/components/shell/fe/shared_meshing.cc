#include <socle/problems/components/shell/fe/meshing.h>
#include <socle/problems/components/shell/fe/shared_meshing.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>

namespace socle::shell {
namespace {

TriangleMesh mesh_for(const MeshOrder& order) {
  const Plan plan(order.setting, order.alike.front());
  const System system(order.setting.model.size);
  return mesh_slab(plan, order.alike, find_landmarks(plan), Loads(plan), Columns(plan, system));
}

void pack(const TriangleMesh& mesh, std::vector<double>& numbers) {
  for (const std::size_t count : {mesh.vertices.size(), mesh.cells.size(), mesh.on_curves.size()})
    numbers.push_back(static_cast<double>(count));
  for (const Vec2& vertex : mesh.vertices) numbers.insert(numbers.end(), vertex.begin(), vertex.end());
  for (const std::array<int, 3>& cell : mesh.cells) numbers.insert(numbers.end(), cell.begin(), cell.end());
  for (const auto& [ends, side] : mesh.on_curves) {
    numbers.insert(numbers.end(), {1.0 * ends.first, 1.0 * ends.second, side.bulge, 1.0 * side.tags.size()});
    numbers.insert(numbers.end(), side.tags.begin(), side.tags.end());
  }
}

TriangleMesh unpack(const double*& next) {
  const auto integer = [&next] { return static_cast<int>(*next++); };
  TriangleMesh mesh;
  mesh.vertices.resize(integer());
  mesh.cells.resize(integer());
  const int sides = integer();
  for (Vec2& vertex : mesh.vertices)
    for (double& coordinate : vertex) coordinate = *next++;
  for (std::array<int, 3>& cell : mesh.cells) std::ranges::generate(cell, integer);
  for (int i = 0; i < sides; ++i) {
    TriangleMesh::CurveSide& side = mesh.on_curves[TriangleMesh::Ends{integer(), integer()}];
    side.bulge = *next++;
    side.tags.resize(integer());
    std::ranges::generate(side.tags, integer);
  }
  return mesh;
}

}  // namespace

std::map<int, TriangleMesh> mesh_in_turns(const std::vector<MeshOrder>& orders, const Communicator& communicator) {
  std::vector<MeshOrder> wanted;
  std::ranges::copy_if(orders, std::back_inserter(wanted), [](const MeshOrder& order) {
    const model::Shell& shell = order.setting.connections.shells[order.alike.front()];
    return shell.is_wall() || shell.plate.method == model::Method::fe;
  });
  if (communicator.size() == 1 || wanted.size() < 2) return {};
  const Phase phase("mesh and couple");
  std::vector<double> numbers;
  communicator.run_collectively([&] {
    for (std::size_t i = communicator.rank(); i < wanted.size(); i += communicator.size()) {
      numbers.push_back(wanted[i].alike.front());
      pack(mesh_for(wanted[i]), numbers);
    }
  });
  numbers = communicator.concatenate(numbers);
  std::map<int, TriangleMesh> meshes;
  for (const double* next = numbers.data(); next != numbers.data() + numbers.size();) {
    const int shell = static_cast<int>(*next++);
    meshes[shell] = unpack(next);
  }
  return meshes;
}

}  // namespace socle::shell
