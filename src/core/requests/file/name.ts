export function isRequestFile(name: string): boolean {
  return /\.pagewalk\.(ya?ml|json)$/i.test(name);
}
