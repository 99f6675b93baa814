#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/heating.h>
#include <socle/problems/model/rib_rules.h>

namespace socle::model {

void refuse_idle_rib_keys(const Model& model, const Connections& connections) {
  const auto refuse = [&](int index, std::string_view key, std::string_view cause) {
    throw InputError(model.members[index].line,
                     fmt::format("{}, {}: {}", body_title(model, {BodyKind::member, index}), key, cause));
  };
  std::vector<char> is_in_slab(model.members.size());
  for (const Shell& shell : connections.shells)
    for (const Rib& rib : shell.ribs)
      if (model.members[rib.member].is_bar())
        refuse(rib.member, "kind",
               fmt::format(R"(it lies in the mid-plane of {}, so it is a rib and bends with that; use kind = "beam")",
                           body_title(model, shell.body)));
  const std::vector<Heating> heated = heatings(model, BodyKind::member);
  for (int slab = 0; slab < std::ssize(model.slabs); ++slab)
    for (const Rib& rib : connections.shells[slab].ribs) {
      is_in_slab[rib.member] = 1;
      const Member& member = model.members[rib.member];
      if (!model.slabs[slab].is_elastic &&
          (member.flange || !member.offset.isZero(0) || heated[rib.member].stretches()))
        refuse(rib.member,
               !member.offset.isZero(0) ? "offset"
               : member.flange          ? "flange"
                                        : "temperature",
               fmt::format("it is a rib of {}, which is rigid in its plane, so it can have no axial force; give the "
                           "slab membrane = \"elastic\"",
                           body_title(model, {BodyKind::slab, slab})));
    }
  for (int index = 0; index < std::ssize(model.members); ++index)
    if (model.members[index].flange && is_in_slab[index] == 0)
      refuse(index, "flange", "has a meaning only for a rib, but the member lies in the mid-plane of no slab");
}

}  // namespace socle::model
