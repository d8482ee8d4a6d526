import type { JSX } from "preact";

interface LinkListProps {
  /** Names the list for screen readers. */
  label: string;
  links: readonly { label: string; href: string }[];
}

/** Rows to pick one from, each as large as a button. */
export function LinkList({ label, links }: LinkListProps): JSX.Element {
  return (
    <ul class="link-list" aria-label={label}>
      {links.map((link) => (
        <li>
          <a href={link.href}>{link.label}</a>
        </li>
      ))}
    </ul>
  );
}
