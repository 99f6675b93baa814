#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/validation/subject.h>

namespace socle::model {

Subject::Subject(std::string_view kind, const std::string& name, int line)
    : Subject(fmt::format("{} \"{:.200}\"", kind, name), line) {}

Subject::Subject(std::string_view kind, std::size_t index, int line)
    : Subject(fmt::format("{} {}", kind, index + 1), line) {}

std::string Subject::message(std::string_view key, std::string_view cause) const {
  return fmt::format("{}{}{}: {}", title_, key.empty() ? "" : ", ", key, cause);
}

void Subject::refuse(std::string_view key, std::string_view cause) const {
  throw InputError(line_, message(key, cause));
}

void Subject::index(std::string_view key, int value, std::size_t count, std::string_view of) const {
  if (value < 0 || static_cast<std::size_t>(value) >= count)
    refuse(key, fmt::format("there is no {} of index {}; there are {}, counted from 0", of, value, count));
}

void Subject::length(std::string_view key, std::size_t found, std::size_t wanted, std::string_view each) const {
  if (found != wanted)
    refuse(key, fmt::format("the list has {} entries, but needs {}, one for each {}", found, wanted, each));
}

void Subject::body(const Model& model, BodyRef on) const {
  const std::array counts{model.members.size(), model.slabs.size(), model.walls.size(), model.soils.size(),
                          model.piles.size()};
  const int kind = static_cast<int>(on.kind);
  index("on", kind, counts.size(), "kind of body");
  index("on", on.index, counts[kind], body_kind_names[kind]);
}

void Subject::material(const Material& material) const {
  number("material, E", material.E, ranges::positive);
  number("material, nu", material.nu, ranges::poisson);
  number("material, weight", material.weight, ranges::not_negative);
  number("material, alpha", material.alpha, ranges::any);
}

void UniqueNames::add(const Subject& subject, const std::string& name, std::size_t suffix) {
  subject.check("name", name_fault(std::string_view(name).substr(0, name.size() - suffix)));
  if (!names_.insert(name).second)
    subject.refuse("name", fmt::format("duplicate name \"{}\": another {} has it too", name, kind_));
}

}  // namespace socle::model
