#include <socle/problems/components/frame/frame.h>
#include <socle/problems/components/frame/motions.h>

#include <algorithm>
#include <numbers>

namespace socle::frame {

namespace {

FrameComponent::Node node_at(int first_unknown, const Vec3& at) {
  FrameComponent::Node node{first_unknown, at};
  for (int dof = 0; dof < 6; ++dof) node.motion[dof] = LinearForm::of(first_unknown + dof);
  return node;
}

}  // namespace

Frame::Frame(const Setting& setting, const RibStations& rib_stations)
    : FrameComponent(setting, {model::BodyKind::member, 0}),
      members_(setting.model),
      layout_(lay_out(setting, rib_stations, system_)),
      held_(constrain_frame(setting, layout_, system_)),
      share_(setting.communicator.share(static_cast<int>(layout_.cells.size()))) {
  add_bars();
  setting.communicator.run_collectively([this] {
    elements_.resize(share_.size());
    for (int c = share_.begin; c < share_.end; ++c)
      if (!layout_.cells[c].is_bar)
        elements_[beams_.emplace_back(c) - share_.begin] = members_.element(layout_.cells[c]);
    for (int c = share_.begin; c < share_.end; ++c)
      for (const auto& [shell, first] : layout_.cells[c].bubbles)
        bubbles_.emplace_back(
            c, RibBubble(members_, layout_.cells[c], element(c), setting_.connections.shells[shell], first));
  });
}

void Frame::add_bars() {
  std::map<int, std::vector<const model::PointLoad*>> between;
  for (const model::PointLoad& load : setting_.model.point_loads)
    if (const std::optional<int> cell = bar_cell_under(setting_, layout_, load)) between[*cell].push_back(&load);
  for (int c = 0; c < std::ssize(layout_.cells); ++c)
    if (layout_.cells[c].is_bar) bars_.try_emplace(c, setting_, members_, layout_.cells[c], between[c], system_);
}

FrameComponent::Node Frame::joint(int joint) const {
  return node_at(Layout::joint_unknown(joint), setting_.connections.joints[joint]);
}

std::vector<FrameComponent::RibElement> Frame::rib_elements(int shell, int rib) const {
  const model::Shell& plate = setting_.connections.shells[shell];
  const auto& [member, first_stop, path] = plate.ribs[rib];
  const model::Member& own = setting_.model.members[member];
  const std::vector<int>& at_stop = layout_.cell_at_stop[member];
  const std::span cells(layout_.cells.begin() + at_stop[first_stop], layout_.cells.begin() + at_stop[first_stop + 1]);
  const double start = cells.front().span[0];
  const double span = cells.back().span[1] - start;
  const Vector at_rest = Vector::Zero(system_.size());
  std::vector<RibElement> elements;
  for (const Cell& cell : cells) {
    RibElement& rib_element = elements.emplace_back(
        RibElement{.part = path.part((cell.span[0] - start) / span, (cell.span[1] - start) / span),
                   .ends = {node_at(cell.unknowns[0], cell.ends[0]), node_at(cell.unknowns[6], cell.ends[1])},
                   .forces = cell.rib_forces.at(shell)});
    const beam::Element element = members_.element(cell);
    for (int force = 0; const LineMotion motion : rib_motions(plate))
      for (int order = 0; order < rib_terms; ++order) {
        const beam::Load load =
            element.load(members_.rib_intensity(cell, plate, Vector::Unit(rib_force_count(plate), force)));
        const Vector work = CellState(own, cell, element, load, 0, Theory::linear, at_rest).load_rate();
        LinearForm& moment = rib_element.moments[motion].emplace_back();
        for (int i = 0; i < work.size(); ++i) moment.add(cell.unknowns[i], work[i]);
        if (plate.plate.is_elastic && force < RibBubble::size) moment.add(cell.bubbles.at(shell) + force, 1);
        ++force;
      }
  }
  return elements;
}

bool Frame::refines() const {
  const std::vector<model::Member>& members = setting_.model.members;
  return setting_.divide_members && std::any_of(members.begin(), members.end(), [](const model::Member& member) {
           return !member.divisions && !member.is_bar();
         });
}

CellState Frame::state(int cell, const beam::Load& load, double factor, Theory theory, const Vector& x,
                       const Vector& imperfection) const {
  const Cell& where = layout_.cells[cell];
  return {setting_.model.members[where.member], where, element(cell), load, factor, theory, x, imperfection};
}

beam::Load Frame::load_on(int cell, const beam::Intensity& acting, const model::Loading& loading) const {
  beam::Load load = acting ? element(cell).load(acting) : beam::Load{};
  if (const beam::FreeStrain free = members_.free_strain(layout_.cells[cell], loading); !free.isZero(0))
    load.strain += element(cell).strain_of(free);
  return load;
}

Frame::Loads Frame::loads(const model::Loading& loading) const {
  Loads loads{.nodal = nodal_loads(loading)};
  loads.elements.resize(share_.size());
  for (const int c : beams_)
    loads.elements[c - share_.begin] = load_on(c, members_.intensity(layout_.cells[c], loading), loading);
  for (const auto& [c, bubble] : bubbles_)
    loads.bubbles.push_back(bubble.forces(members_.intensity(layout_.cells[c], loading)));
  for (const auto& [c, bar] : bars_)
    if (share_.contains(c)) loads.bars.emplace_back(&bar, bar.load(loading));
  return loads;
}

std::vector<NodalLoad> Frame::nodal_loads(const model::Loading& loading) const {
  std::vector<NodalLoad> loads;
  const std::vector<model::PointLoad>& all = setting_.model.point_loads;
  const auto [begin, end] = setting_.communicator.share(static_cast<int>(all.size()));
  for (int i = begin; i < end; ++i)
    if (const double factor = loading[all[i].load_case];
        factor != 0 && all[i].place.body.kind == model::BodyKind::member && !bar_cell_under(setting_, layout_, all[i]))
      loads.emplace_back(setting_, layout_, all[i], factor);
  return loads;
}

void Frame::add_stiffness(const Contact& contact, MatrixEntries& matrix) const {
  const beam::Load none;
  const Vector at_rest = Vector::Zero(system_.size());
  for (const int c : beams_)
    matrix.add(layout_.cells[c].unknowns, state(c, none, 0, Theory::linear, at_rest).material_stiffness());
  for (const auto& [c, bubble] : bubbles_) matrix.add(bubble.unknowns(), bubble.stiffness());
  for (const auto& [c, bar] : bars_)
    if (share_.contains(c))
      bar.add(bar.material_stiffness(Theory::linear, bar.state({}, 0, Theory::linear, at_rest, contact, {})), matrix);
}

void Frame::update_contact(const Solution& solution, Contact& contact) const {
  const double noise = 1e-10 * at_joints(solution).displacement;
  for (const auto& [c, bar] : bars_) bar.update_contact(solution, noise, contact);
}

void Frame::wrap_rotations(const std::vector<bool>& counted, Vector& x, Vector& rate) const {
  if (setting_.model.plane_normal) return;
  for (const Cell& cell : layout_.cells)
    for (const int first : {cell.unknowns[3], cell.unknowns[9]}) {
      const Vec3 old = x.segment<3>(first);
      if (old.norm() <= std::numbers::pi || counted[first] || counted[first + 1] || counted[first + 2]) continue;
      // The new vector is old times `shrink`, which itself changes with the angle.
      const double shrink = 1 - 2 * std::numbers::pi / old.norm();
      const Vec3 along = old * old.dot(rate.segment<3>(first)) / old.squaredNorm();
      x.segment<3>(first) = shrink * old;
      rate.segment<3>(first) = along + shrink * (rate.segment<3>(first) - along);
    }
}

void Frame::add_rigid_motions(RigidMotions& motions) const {
  frame::add_rigid_motions(setting_, layout_, motions);
  for (const auto& [c, bar] : bars_) {
    LinearForm elongation;
    for (int i = 0; const double weight : BarCell::on_ends(bar.bar().axis()))
      elongation.add(bar.unknowns()[i++], weight);
    if (const std::optional<int> entry = bar.contact_entry())
      motions.held_while_taut.emplace_back(*entry, std::move(elongation));
    else
      motions.held.push_back(std::move(elongation));
  }
}

}  // namespace socle::frame
