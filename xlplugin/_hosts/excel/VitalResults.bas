' Results by their arguments, so that cells filled down with the same ones cost one call.
' They last for one calculation, because a stored table may be replaced before the next.
Option Explicit
Option Private Module

Private Const MAX_VALUES As Long = 50000
' Excel does not report the end of every calculation, so a pause counts as one too.
Private Const PAUSE_SECONDS As Double = 1
Private Results As Object
Private ValueCount As Long
Private LastUsed As Double

Public Sub VitalForgetResults()
    Set Results = Nothing
    ValueCount = 0
End Sub

' The same text only for exactly the same call. "" for a call that is not kept.
Public Function VitalKey(ByVal FunctionName As String, ByRef Arguments As Variant) As String
    Dim Argument As Variant, Key As String
    On Error GoTo NotKept
    If Not Application.EnableEvents Then Exit Function
    Key = FunctionName
    For Each Argument In Arguments
        Select Case VarType(Argument)
            Case vbEmpty: Key = Key & "|"
            ' CStr stops at 15 digits, so what it drops is added.
            Case vbDouble, vbInteger, vbLong: Key = Key & "|n" & CStr(Argument) & " " & CStr(Argument - CDbl(CStr(Argument)))
            Case vbString: Key = Key & "|s" & Len(Argument) & " " & Argument
            Case vbBoolean: Key = Key & "|b" & CInt(Argument)
            Case Else: Exit Function
        End Select
    Next Argument
    VitalKey = Key
NotKept:
End Function

Public Function VitalRecalled(ByVal Key As String, ByRef Result As Variant) As Boolean
    If Abs(Timer - LastUsed) > PAUSE_SECONDS Then VitalForgetResults
    LastUsed = Timer
    If Key = "" Or Results Is Nothing Then Exit Function
    VitalRecalled = Results.Exists(Key)
    If VitalRecalled Then Result = Results.Item(Key)
End Function

Public Sub VitalKeep(ByVal Key As String, ByRef Result As Variant)
    LastUsed = Timer
    If Key = "" Then Exit Sub
    On Error GoTo NotKept
    If ValueCount > MAX_VALUES Then VitalForgetResults
    ' Not a Collection, whose keys ignore case.
    If Results Is Nothing Then Set Results = CreateObject("Scripting.Dictionary")
    Results.Add Key, Result
    ValueCount = ValueCount + ValuesIn(Result)
NotKept:
End Sub

Private Function ValuesIn(ByRef Result As Variant) As Long
    ValuesIn = 1
    If Not IsArray(Result) Then Exit Function
    ValuesIn = UBound(Result) - LBound(Result) + 1
    If Not VitalIsFlat(Result) Then ValuesIn = ValuesIn * (UBound(Result, 2) - LBound(Result, 2) + 1)
End Function
