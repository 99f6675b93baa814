#pragma once

#include <socle/problems/components/fields.h>
#include <socle/problems/components/wall/response.h>

#include <memory>

/// What a wall offers of its results at every point.
namespace socle::wall {

[[nodiscard]] field::Sheet sheet_of(const Layout& layout, const Mesh& mesh, int level);
[[nodiscard]] field::Outlook outlook_of(const Response& response);
[[nodiscard]] field::PlaneField field_of(const std::shared_ptr<const Response>& response);

}  // namespace socle::wall
