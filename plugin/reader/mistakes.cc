#include <socle/plugin/reader/mistakes.h>
#include <socle/plugin/reader/reader.h>

#include <algorithm>

namespace socle::reader {
namespace {

/// The message without the label in front, which depends on the way by which the value was reached.
std::string_view bare_cause(const InputError& error) {
  const std::string_view text = error.what();
  const std::size_t colon = text.find(": ");
  return colon == std::string_view::npos ? text : text.substr(colon);
}

}  // namespace

bool Mistakes::attempt(const std::function<void()>& step) {
  if (found_.size() >= InputErrors::most) return false;
  try {
    step();
    return true;
  } catch (const InputError& error) {
    const auto is_same = [&](const InputError& known) {
      return known.line() == error.line() && bare_cause(known) == bare_cause(error);
    };
    if (std::ranges::none_of(found_, is_same)) found_.push_back(error);
  } catch (const Echo&) {
    // Its cause is among those found.
  }
  return false;
}

void Mistakes::check_table(const Entry& entry) {
  if (!entry.is_table()) return;
  const Keys& keys = entry.table_keys();
  for (const Node& item : entry.node().items)
    if (attempt([&] { entry.check_key(item, keys); }))
      check_declared(entry.part(item, *std::ranges::find(keys, item.key, &Key::name), item.line));
  attempt([&] { static_cast<void>(entry.table()); });
}

void Mistakes::check_declared(const Entry& entry) {
  attempt([&] {
    const Type type = entry.key().type;
    if (type == Type::number || type == Type::integer) static_cast<void>(entry.number());
    if (type == Type::boolean) static_cast<void>(entry.boolean());
    if (type == Type::word) static_cast<void>(entry.word());
    if (type == Type::text || type == Type::name) static_cast<void>(entry.text());
    if (type == Type::tables || type == Type::named_tables)
      for (const Entry& item : type == Type::tables ? entry.tables() : entry.named()) check_table(item);
    else if (!tables_of(entry.key()).empty())
      check_table(entry);
  });
}

void Mistakes::report() {
  std::ranges::stable_sort(found_, {}, &InputError::line);
  throw InputErrors(found_);
}

}  // namespace socle::reader
