import type { Received } from "../../../api/types";
import { formatCount, plural } from "../../../ui/format";
import { Value } from "../../../ui/value";
import { EventNames } from "../event-names";
import { ResultTable, type Selection } from "../result-table";
import type { EventLinks } from "../types";

export type Product = Received<"Product">;

interface ProductsTableProps extends EventLinks, Selection<Product> {
  products: Received<"Products">;
  measure?: string;
  pageSize?: number;
}

/** Prime implicants: the products with their successes. */
export function ProductsTable({
  products: { products, count, total },
  measure,
  describe,
  onReveal: _,
  ...table
}: ProductsTableProps) {
  return (
    <>
      <p class="filter-count muted">
        {plural(count, "product")}, summing to <Value value={total} measure={measure} />.{" "}
        {products.length < count && `The largest ${formatCount(products.length)} are listed. `}¬ marks an event that
        does not occur.
      </p>
      <ResultTable
        {...table}
        noun="prime implicants"
        rows={products}
        columns={[
          {
            label: "Value",
            number: true,
            cell: (product) => <Value value={product.value} measure={measure} />,
            sortBy: (product) => product.value,
          },
          {
            label: "Product",
            wide: true,
            cell: ({ events, successes }) => <EventNames names={events} successes={successes} describe={describe} />,
          },
        ]}
      />
    </>
  );
}
