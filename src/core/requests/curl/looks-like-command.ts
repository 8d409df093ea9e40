// The panel imports this file, so it imports nothing.

/** `$ `, `> `, `ada@host:~$ `, `C:\work>` or `PS C:\work> `. */
const PROMPT =
  /^\s*(?:[$%#>❯➜]|(?:\(\S+\) )?\[?[\w.-]+@[\w.-]+[: ][^\n$#%]{0,200}[$#%](?= )|(?:PS |[a-z]:\\)[^\n>]{0,200}>)?\s*/i;
const CURL = /^(?:(?:\/|[a-z]:\\)\S*[/\\])?curl(?:\.exe)?(?=\s)/i;
const POWERSHELL =
  /^(?:\$\w+\s*=\s*(?:New-Object\b|@\{|Invoke-)|(?:Invoke-(?:WebRequest|RestMethod)|iwr|irm)\s|curl\s+-Uri\s)/i;

/** Whether pasted text is a command rather than a URL. */
export function looksLikeCommand(text: string): boolean {
  return isPowerShell(text) || curlArguments(text) !== undefined;
}

export function isPowerShell(text: string): boolean {
  // Its "$" would pass for a prompt.
  return POWERSHELL.test(text.trimStart()) || POWERSHELL.test(text.replace(PROMPT, ''));
}

/** What follows the prompt and the word curl. */
export function curlArguments(text: string): string | undefined {
  const command = text.replace(PROMPT, '');
  return CURL.test(command) ? command.replace(CURL, '') : undefined;
}
