/** Whether to use desktop VS Code: as PAGEWALK_EDITOR says, or else as the caller would by default. */
export function wantsDesktop(byDefault) {
  const choice = process.env.PAGEWALK_EDITOR;
  if (!choice) return byDefault;
  if (choice === 'desktop' || choice === 'npm') return choice === 'desktop';
  throw new Error(`PAGEWALK_EDITOR is "${choice}". Set it to "desktop" or "npm".`);
}
