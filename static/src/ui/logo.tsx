export const Logo = ({ size = 22 }: { size?: number }) => (
  <img src="/static/favicon.svg" width={size} height={size} alt="" />
);
