' Between a cell and Python: arguments on the way in, error values on the way out.
Option Explicit
Option Private Module

Private Const MAX_CAUSES As Long = 5
Private Causes As String
Private CauseCount As Long

' Null stands for cells that Excel has not calculated yet.
Public Function VitalValue(Optional ByVal Given As Variant) As Variant
    Dim Area As Object
    If IsMissing(Given) Then
        VitalValue = Empty
    ElseIf Not IsObject(Given) Then
        VitalValue = Given
    ElseIf Given.Areas.Count > 1 Then
        ' Value2 would give the first area alone.
        VitalValue = CVErr(xlErrRef)
    ElseIf Given.CountLarge > 1 Then
        Set Area = UsedPart(Given)
        If IsPending(Area) Then VitalValue = Null Else VitalValue = VitalValuesOf(FilledPart(Area, Given))
    Else
        VitalValue = VitalValuesOf(Given)
        If IsEmpty(VitalValue) Then
            If Given.HasFormula Then VitalValue = Null
        End If
    End If
End Function

Public Function VitalValuesOf(ByVal Area As Object) As Variant
    If Area.Worksheet.Parent.Date1904 Then
        ' Its day counts are four years off, so dates go as dates.
        VitalValuesOf = Area.Value
    Else
        ' Value would round cells formatted as money to four decimals.
        VitalValuesOf = Area.Value2
    End If
End Function

' A range that runs to the edge of its sheet, as A:E does, has nothing beyond the used range.
' It keeps its first cell, so that ranges side by side stay in line.
Private Function UsedPart(ByVal Area As Object) As Object
    Dim Sheet As Object, Height As Long, Breadth As Long
    Set Sheet = Area.Worksheet
    Height = Area.Rows.Count
    Breadth = Area.Columns.Count
    If Area.Row + Height > Sheet.Rows.Count Then
        Height = Shortened(Height, Sheet.UsedRange.Row + Sheet.UsedRange.Rows.Count - Area.Row)
    End If
    If Area.Column + Breadth > Sheet.Columns.Count Then
        Breadth = Shortened(Breadth, Sheet.UsedRange.Column + Sheet.UsedRange.Columns.Count - Area.Column)
    End If
    Set UsedPart = Area.Resize(Height, Breadth)
End Function

' The used range also holds the formula's own spill, and would grow at each calculation. So such a
' range ends at the last filled cell of its own.
Private Function FilledPart(ByVal Area As Object, ByVal Given As Object) As Object
    Dim Height As Long, Breadth As Long
    Height = Area.Rows.Count
    Breadth = Area.Columns.Count
    If Given.Row + Given.Rows.Count > Given.Worksheet.Rows.Count Then Height = Shortened(Height, FilledLength(Area, True))
    If Given.Column + Given.Columns.Count > Given.Worksheet.Columns.Count Then Breadth = Shortened(Breadth, FilledLength(Area, False))
    Set FilledPart = Area.Resize(Height, Breadth)
End Function

' By halving and counting, because End and Find skip the rows that a filter hides.
Private Function FilledLength(ByVal Area As Object, ByVal Down As Boolean) As Long
    Dim Total As Double, Low As Long, High As Long, Middle As Long, Part As Object
    Total = Application.WorksheetFunction.CountA(Area)
    Low = 1
    If Down Then High = Area.Rows.Count Else High = Area.Columns.Count
    Do While Low < High
        Middle = (Low + High) \ 2
        If Down Then Set Part = Area.Resize(Middle, Area.Columns.Count) Else Set Part = Area.Resize(Area.Rows.Count, Middle)
        If Application.WorksheetFunction.CountA(Part) = Total Then High = Middle Else Low = Middle + 1
    Loop
    FilledLength = High
End Function

' Never to one, since a single row or column would be repeated along the other arguments.
Private Function Shortened(ByVal Length As Long, ByVal Used As Long) As Long
    If Used < 2 Then Used = 2
    If Used < Length Then Shortened = Used Else Shortened = Length
End Function

' A calculated formula always counts. HasFormula is Null where only some cells have one.
Private Function IsPending(ByVal Area As Object) As Boolean
    If Application.WorksheetFunction.CountA(Area) > 0 Then Exit Function
    If IsNull(Area.HasFormula) Then IsPending = True Else IsPending = Area.HasFormula
End Function

' Where a range starts, so that a message can give the sheet's own rows. No sheet has : or / in its name.
Public Function VitalPlace(ByVal Position As Long, Optional ByVal Given As Variant) As String
    If Not IsObject(Given) Then Exit Function
    If Given.CountLarge > 1 Then VitalPlace = Position & ":" & Given.Row & ":" & Given.Worksheet.Name & "/"
End Function

Private Function Placed(ByVal FunctionName As String, ByVal Places As String, ByRef Arguments As Variant) As Variant
    Dim Every() As Variant, i As Long
    ReDim Every(0 To UBound(Arguments) + 2)
    Every(0) = FunctionName
    Every(1) = Places
    For i = 0 To UBound(Arguments)
        Every(i + 2) = Arguments(i)
    Next i
    Placed = Every
End Function

Public Function VitalCall(ByVal FunctionName As String, ByVal Arguments As Variant, ByVal IsVolatile As Boolean, ByVal Places As String) As Variant
    Dim Argument As Variant, Key As String, Result As Variant, Complaint As String
    For Each Argument In Arguments
        If IsNull(Argument) Then
            ' Excel calls again when the cells are ready.
            VitalCall = CVErr(xlErrNA)
            Exit Function
        End If
    Next Argument
    If Not IsVolatile Then Key = VitalKey(FunctionName, Arguments)
    If Not VitalRecalled(Key, Result) Then
        If Places = "" Then
            Result = VitalAsk(FunctionName, Arguments, Complaint)
        Else
            Result = VitalAsk("vital_call_at", Placed(FunctionName, Places, Arguments), Complaint)
        End If
        If Complaint = "" Then VitalKeep Key, Result Else Result = "#VALUE! " & Complaint
    End If
    VitalCall = WithRealErrors(Result)
End Function

' xlwings returns one value, one row as a flat array, or rows.
Private Function WithRealErrors(ByVal Result As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(Result) Then
        Result = CellValue(Result)
    ElseIf VitalIsFlat(Result) Then
        For i = LBound(Result) To UBound(Result)
            Result(i) = CellValue(Result(i))
        Next i
    Else
        For i = LBound(Result, 1) To UBound(Result, 1)
            For j = LBound(Result, 2) To UBound(Result, 2)
                If VarType(Result(i, j)) = vbString Then Result(i, j) = CellValue(Result(i, j))
            Next j
        Next i
    End If
    WithRealErrors = Result
End Function

Public Function VitalIsFlat(ByRef Values As Variant) As Boolean
    Dim Last As Long
    On Error Resume Next
    Last = UBound(Values, 2)
    VitalIsFlat = (Err.Number <> 0)
    Err.Clear
End Function

Private Function CellValue(ByVal Given As Variant) As Variant
    Dim Gap As Long, Number As Long
    CellValue = Given
    If VarType(Given) <> vbString Then Exit Function
    Gap = InStr(Given, " ")
    If Gap = 0 Then Exit Function
    Select Case Left$(Given, Gap - 1)
        Case "#NUM!": Number = xlErrNum
        Case "#VALUE!": Number = xlErrValue
        Case "#N/A": Number = xlErrNA
        Case "#DIV/0!": Number = xlErrDiv0
        Case "#REF!": Number = xlErrRef
        Case "#NAME?": Number = xlErrName
        Case "#NULL!": Number = xlErrNull
        Case Else: Exit Function
    End Select
    Remember Mid$(Given, Gap + 1)
    CellValue = CVErr(Number)
End Function

Private Sub Remember(ByVal Cause As String)
    If CauseCount >= MAX_CAUSES Or InStr(Causes, Cause) > 0 Then Exit Sub
    If CauseCount > 0 Then Causes = Causes & vbCrLf & vbCrLf
    Causes = Causes & Cause
    CauseCount = CauseCount + 1
End Sub

' The causes of the errors since this was last called.
Public Function VitalTakeCauses() As String
    VitalTakeCauses = Causes
    Causes = ""
    CauseCount = 0
End Function
