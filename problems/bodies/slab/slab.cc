#include <socle/problems/bodies/slab/fe/fe_slab.h>
#include <socle/problems/bodies/slab/slab.h>
#include <socle/problems/model/errors.h>

namespace socle {

std::unique_ptr<Slab> make_slab(const Setting& setting, int index, System& system) {
  const model::Slab& slab = setting.model.slabs[index];
  if (slab.method == model::Method::be)
    throw InputError(slab.line, "method: slabs by boundary elements are not available; use \"fe\"");
  return slab::make_fe_slab(setting, index, system);
}

}  // namespace socle
